import { type Filter, isError, type Log, type Provider } from "ethers";

export type LogFilter = Pick<Filter, "address" | "topics">;

/** The logs of every block after the last page's, up to and including `toBlock`. */
export interface LogPage {
  logs: Log[];
  toBlock: number;
}

/** After this many pages in a row, a range twice as wide is tried: a refusal may have been a passing one. */
const PAGES_BEFORE_WIDENING = 16;

/** Providers word their caps in many ways, so any refusal counts. A node that cannot be reached has refused nothing. */
function mayBeCap(error: unknown): boolean {
  return isError(error, "UNKNOWN_ERROR") || isError(error, "SERVER_ERROR") || isError(error, "TIMEOUT");
}

/** Reads logs in ranges that shrink to the provider's cap on blocks or results. It remembers what fitted. */
export class LogScanner {
  private span: number;
  private pagesInARow = 0;

  /** @param widest The most blocks to ask for at once. */
  constructor(
    private readonly provider: Pick<Provider, "getLogs">,
    private readonly widest: number = Number.MAX_SAFE_INTEGER,
  ) {
    this.span = widest;
  }

  /** Both ends count. It throws the provider's error if even one block is refused. */
  async *scan(filter: LogFilter, firstBlock: number, lastBlock: number): AsyncGenerator<LogPage> {
    for (let fromBlock = firstBlock; fromBlock <= lastBlock; ) {
      const page = await this.page(filter, fromBlock, lastBlock);
      yield page;
      fromBlock = page.toBlock + 1;
    }
  }

  async collect(filter: LogFilter, firstBlock: number, lastBlock: number): Promise<Log[]> {
    const pages: Log[][] = [];
    for await (const { logs } of this.scan(filter, firstBlock, lastBlock)) pages.push(logs);
    return pages.flat();
  }

  private async page(filter: LogFilter, fromBlock: number, lastBlock: number): Promise<LogPage> {
    for (let span = Math.min(this.span, lastBlock - fromBlock + 1), shrunk = false; ; shrunk = true) {
      const toBlock = fromBlock + span - 1;
      try {
        const logs = await this.provider.getLogs({ ...filter, fromBlock, toBlock });
        if (shrunk) [this.span, this.pagesInARow] = [span, 0];
        else if (++this.pagesInARow % PAGES_BEFORE_WIDENING === 0) this.span = Math.min(this.span * 2, this.widest);
        return { logs, toBlock };
      } catch (error) {
        if (span === 1 || !mayBeCap(error)) throw error;
        span = Math.ceil(span / 2);
      }
    }
  }
}
