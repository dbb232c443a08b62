import type { Checkpoint, View } from "../common/follower.js";
import type { Stored } from "../common/stored.js";
import { type Book, type OpenRequest, type storedBookSchema, toStored, withoutRequests } from "./book.js";
import { dueRequests } from "./desk.js";
import type { Failures, RanOut } from "./failures.js";
import type { Leader } from "./leader.js";

/** An older cursor only means reading a few blocks twice. */
const SAVE_INTERVAL_MS = 2_000;

/** The first stage: it reads the oracle's logs, and queues a job for each request that needs a vote. */
export class Watcher {
  private saved: Checkpoint<Book> | undefined;
  private savedAt = 0;

  constructor(
    private readonly leader: Leader,
    private readonly storedBook: Stored<typeof storedBookSchema>,
    private readonly failures: Failures,
    private readonly requestTimeout: number,
  ) {}

  async step(): Promise<boolean> {
    const { follower, desk, chain } = this.leader;
    const view = await follower.sync();
    const open = [...view.latest.requests.values()];
    this.measure(view, open);
    await this.save(view.confirmed);
    if (await this.retire(view.confirmed)) return true;
    await desk.keepOnly(open);

    await desk.ask(dueRequests(view, 0), view.head.time);
    const more = await desk.collect();
    // A vote that has not closed its request is cast again once Handshake's tree has moved on.
    if (open.some(({ votedHeight }) => votedHeight !== null)) {
      await desk.ask(dueRequests(view, (await chain.handshake.anchor()).height), view.head.time);
    }
    return more;
  }

  /** Takes the requests that ran out off the book. Returns whether there were any. */
  private async retire({ at, state }: Checkpoint<Book>): Promise<boolean> {
    const { follower, chain, metrics } = this.leader;
    const ended = [...state.requests.values()].filter(({ deadline }) => deadline < at.time);
    if (ended.length === 0) return false;
    const ranOut = await Promise.all(ended.map((request) => this.explain(request)));
    await this.failures.add(ranOut);
    await follower.amend((book) => withoutRequests(book, ended));
    for (const failure of ranOut) chain.logger.error(failure, "request ran out");
    metrics.ranOut.inc({ chain: chain.namespace }, ended.length);
    return true;
  }

  private async explain(request: OpenRequest): Promise<RanOut> {
    const { id: requestId, tld, kind, deadline, votedHeight } = request;
    const otherwise = votedHeight === null ? "No vote was mined in time." : "This reporter's vote did not close it.";
    return { requestId, tld, kind, deadline, reason: (await this.leader.desk.lastError(request)) ?? otherwise };
  }

  private async save(checkpoint: Checkpoint<Book>): Promise<void> {
    if (checkpoint === this.saved || Date.now() - this.savedAt < SAVE_INTERVAL_MS) return;
    // A process that has lost the lead must not write over its successor's book.
    await this.leader.term.confirm();
    await this.storedBook.write(toStored(checkpoint));
    [this.saved, this.savedAt] = [checkpoint, Date.now()];
  }

  private measure({ head, confirmed }: View<Book>, open: OpenRequest[]): void {
    const { metrics, chain } = this.leader;
    const labels = { chain: chain.namespace };
    metrics.headTime.set(labels, head.time);
    metrics.cursorBlock.set(labels, confirmed.at.number);
    metrics.openRequests.set(labels, open.length);
    metrics.oldestRequestAge.set(labels, open[0] ? head.time - (open[0].deadline - this.requestTimeout) : 0);
  }
}
