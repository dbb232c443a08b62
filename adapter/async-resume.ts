import { RequestError } from "./errors.js";
import type { VerdictReply } from "./replies.js";

const TIMEOUT_MS = 10_000;
/** A node behind a proxy may have a path of its own before this. */
const RESUME_PATH = /\/v2\/resume\/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** The node takes exactly one of the two, and an error only as a string. */
export type Result = { value: VerdictReply } | { error: string };

/** The node did not take a result. */
export class ResumeError extends Error {
  override readonly name = "ResumeError";

  constructor(
    message: string,
    readonly retryable: boolean,
  ) {
    super(message);
  }
}

/** Whoever knows such a URL can answer for the adapter, so no message holds more of it than its origin. */
export function readResponseUrl(value: unknown, origins: readonly string[]): URL {
  if (typeof value !== "string" || !URL.canParse(value)) throw new RequestError("responseURL must be a URL.");
  const url = new URL(value);
  if (!origins.includes(url.origin)) {
    throw new RequestError(`responseURL is at ${url.origin}, which EA_RESPONSE_ORIGINS does not list.`, 403);
  }
  if (url.href !== url.origin + url.pathname || !RESUME_PATH.test(url.pathname)) {
    throw new RequestError("responseURL must end in /v2/resume/<uuid>, and hold no user name or query.");
  }
  return url;
}

export async function resume(url: URL, result: Result): Promise<void> {
  const response = await fetch(url, {
    method: "PATCH",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(result),
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => {
    throw new ResumeError(`The node at ${url.origin} gave no answer.`, true);
  });
  await response.body?.cancel();
  if (response.ok) return;
  // A node answers 500 until it has stored the run as suspended, which a quick verdict can beat.
  const retryable = response.status >= 500 || response.status === 408 || response.status === 429;
  throw new ResumeError(`The node at ${url.origin} answered HTTP ${response.status}.`, retryable);
}
