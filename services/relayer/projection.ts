import type { Chain } from "../common/chain.js";
import { type Position, type Projection, positionOf, UnsteadyChainError } from "../common/follower.js";
import { applyLogs, BOOK_TOPICS, type Book, withoutRequests } from "./book.js";

/** Fewer blocks than this are quickly read, however old they are. */
const SHORT_GAP = 10_000;

/** The newest block in `low..high` that is older than `time`, or else `low`. */
async function lastBlockBefore({ provider }: Chain, time: number, low: number, high: number): Promise<Position> {
  let [found, limit] = [await positionOf(provider, low), high];
  while (found.number < limit && found.time < time) {
    const middle = await positionOf(provider, Math.ceil((found.number + limit) / 2));
    if (middle.time < time) found = middle;
    else limit = middle.number - 1;
  }
  return found;
}

/**
 * The book, as the oracle's logs make it. No open request is older than `requestTimeout`, so a rebuild reads only
 * that far back before it votes, and leaves the search for old snitches until later.
 */
export function bookProjection(chain: Chain, reporter: string, requestTimeout: number): Projection<Book> {
  const { startBlock, contracts } = chain.deployment;
  return {
    filter: { address: contracts.oracle, topics: [BOOK_TOPICS] },
    apply: (book, logs) => applyLogs(book, logs, reporter),
    isFarBehind: (at, head) => head.number - at.number > SHORT_GAP && head.time - at.time > 2 * requestTimeout,

    async start(head, safeBlock, previous) {
      const low = Math.min(Math.max(0, startBlock - 1), safeBlock);
      const at = await lastBlockBefore(chain, head.time - requestTimeout, low, safeBlock);
      const from = previous ? (previous.state.unread?.from ?? previous.at.number + 1) : startBlock;
      const state: Book = {
        requestCount: at.number < startBlock ? 0 : null,
        requests: new Map(),
        snitches: previous
          ? withoutRequests(previous.state, [...previous.state.requests.values()]).snitches
          : new Set(),
        unread: from <= at.number ? { from, to: at.number } : null,
      };
      return { at, state };
    },

    // A node behind a load balancer may answer for blocks that it does not have yet, with no logs and no error.
    async verify(view) {
      const { head, confirmed, latest } = view;
      const requestCount = Number(await chain.oracle.requestCount({ blockTag: head.number }));
      if (latest.requestCount === requestCount) return view;
      if (latest.requestCount !== null) {
        throw new UnsteadyChainError(`The node's logs end at request ${latest.requestCount} of ${requestCount}.`);
      }
      const counted = { ...confirmed, state: { ...confirmed.state, requestCount } };
      return { ...view, confirmed: counted, latest: { ...latest, requestCount } };
    },
  };
}
