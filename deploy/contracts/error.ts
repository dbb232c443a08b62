/** A deployment that cannot go on. What was already sent is in the journal. */
export class DeployError extends Error {
  override readonly name = "DeployError";

  get retryable(): boolean {
    return (this.cause as { retryable?: boolean } | undefined)?.retryable === true;
  }
}

/** ethers puts a whole transaction into its messages, which for a deployment is pages of hex. */
export function briefMessage(error: unknown): string {
  const thrown = error as Error & { error?: Error; info?: { error?: Error }; shortMessage?: string };
  const fromNode = thrown.info?.error ?? thrown.error;
  return (fromNode?.message ?? thrown.shortMessage ?? thrown.message).replace(/\.$/, "");
}
