/**
 * Runs `work` with a signal that aborts after `timeoutMs`, or with `outer`. `AbortSignal.any` is not used: on Node 20
 * it leaks from a long-lived signal, and lets a time-out be collected before it fires.
 */
export async function withDeadline<Result>(
  timeoutMs: number,
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const forward = (): void => controller.abort(outer?.reason);
  const timer = setTimeout(
    () => controller.abort(new DOMException(`no answer within ${timeoutMs} ms.`, "TimeoutError")),
    timeoutMs,
  );
  outer?.addEventListener("abort", forward);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener("abort", forward);
  }
}
