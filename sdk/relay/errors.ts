/** The relay cannot settle the question now. Never a verdict: try again. */
export class RelayUnavailableError extends Error {
  override readonly name = "RelayUnavailableError";
  readonly retryable = true;
}
