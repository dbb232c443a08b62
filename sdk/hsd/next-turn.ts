const { setImmediate: immediate } = globalThis as { setImmediate?: (callback: () => void) => unknown };

/** Resolves once the events that are ready now have run, so that the work they ask for can be done together. */
export function nextTurn(): Promise<void> {
  // Node's shortest timer takes a millisecond.
  return new Promise((resolve) => (immediate ? immediate(resolve) : setTimeout(resolve, 0)));
}
