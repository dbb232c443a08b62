/** Whether a failure leaves the question open ("could not tell"), as against answering it with no. */
export function isRetryable(error: unknown): error is Error & { retryable: true } {
  return error instanceof Error && "retryable" in error && error.retryable === true;
}
