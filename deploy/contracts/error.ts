/** A deployment that cannot go on. What was already sent is in the journal. */
export class DeployError extends Error {
  override readonly name = "DeployError";
}

/** ethers puts a whole transaction into its messages, which for a deployment is pages of hex. */
export function briefMessage(error: unknown): string {
  const { error: cause, shortMessage, message } = error as Error & { error?: Error; shortMessage?: string };
  return cause?.message ?? shortMessage ?? message;
}
