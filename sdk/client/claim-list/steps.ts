import { isRetryable } from "../../retryable.js";
import { type ClaimOptions, type ClaimTransactionStep, planClaim } from "../claim-plan.js";
import type { Connection } from "../connection.js";
import { MAX_FAILED_POLLS, type WaitStep } from "../steps.js";
import { isDue, type NameStep } from "./rows.js";

/** Names that are read at once, at one block. On a fast chain, a node soon drops a block's state. */
const NAMES_PER_LOOK = 50;

/** The next step of each TLD in a list. The work of keeping them up to date grows with the list, not its square. */
export class ListSteps {
  /** In the list's order. A TLD is missing until it was first looked at. */
  readonly steps: Map<string, NameStep> = new Map();
  /** The TLDs that wait, by what they wait for, the longest unseen first. */
  private readonly queues = new Map<WaitStep["on"], Set<string>>();
  private readonly failures = new Map<string, number>();

  constructor(
    private readonly connection: Connection,
    private readonly options: ClaimOptions,
    private readonly onChange: () => void,
  ) {}

  get due(): ClaimTransactionStep[] {
    return [...this.steps.values()].filter(isDue);
  }

  /** For each thing that is waited for, how many TLDs wait and the step of one. */
  get waits(): { count: number; step: WaitStep }[] {
    return [...this.queues.values()].flatMap((queue) => {
      const [first = ""] = queue;
      const step = this.steps.get(first);
      return step?.action === "wait" ? { count: queue.size, step } : [];
    });
  }

  set(tld: string, step: NameStep): void {
    this.steps.set(tld, step);
    for (const queue of this.queues.values()) queue.delete(tld);
    if (step.action === "wait") this.queues.set(step.on, (this.queues.get(step.on) ?? new Set<string>()).add(tld));
  }

  /** Works out these TLDs' steps afresh. `onLooked` hears how many are done. */
  async look(tlds: readonly string[], onLooked?: (count: number) => void): Promise<void> {
    let outage: NameStep | undefined;
    for (let start = 0; start < tlds.length; start += NAMES_PER_LOOK) {
      this.options.signal?.throwIfAborted();
      const some = tlds.slice(start, start + NAMES_PER_LOOK);
      const found = outage ? some.map(() => outage as NameStep) : await this.plan(some);
      for (const [index, tld] of some.entries()) this.set(tld, this.outlast(tld, found[index] as NameStep));
      // Thousands of names must not each wait out a dead service's time-out.
      const allFailed = found.length === NAMES_PER_LOOK && found.every(({ action }) => action === "unknown");
      if (!outage && allFailed && !(await this.servicesAnswer())) outage = found[0];
      this.onChange();
      onLooked?.(start + some.length);
    }
  }

  /**
   * Looks at one TLD of each kind of wait, and at ever more of them while most have moved on. So a poll costs the
   * same however long the list is. It gives whether any has moved.
   */
  async poll(): Promise<boolean> {
    let anyMoved = false;
    for (const queue of [...this.queues.values()]) {
      for (let size = 1; queue.size > 0; size = Math.min(2 * size, NAMES_PER_LOOK)) {
        const some = [...queue].slice(0, size);
        await this.look(some);
        const moved = some.filter((tld) => !queue.has(tld)).length;
        anyMoved ||= moved > 0;
        if (2 * moved < some.length) break;
      }
    }
    return anyMoved;
  }

  private async plan(tlds: string[]): Promise<NameStep[]> {
    const at = this.connection.sharedSnapshot();
    const planOne = async (tld: string): Promise<NameStep> => {
      try {
        return await planClaim(this.connection, tld, this.options, await at);
      } catch (error) {
        if (!isRetryable(error)) throw error;
        return { action: "unknown", message: error.message };
      }
    };
    return Promise.all(tlds.map(planOne));
  }

  /** A node may blink during a long wait, or as a step is checked before it is sent. */
  private outlast(tld: string, found: NameStep): NameStep {
    const failures = found.action === "unknown" ? (this.failures.get(tld) ?? 0) + 1 : 0;
    this.failures.set(tld, failures);
    const before = this.steps.get(tld);
    if (failures === 0 || failures >= MAX_FAILED_POLLS) return found;
    if (isDue(before)) return { action: "wait", on: "transaction", message: found.message };
    return before?.action === "wait" ? before : found;
  }

  private servicesAnswer(): Promise<boolean> {
    const { connection, options } = this;
    return Promise.all([connection.snapshot(), connection.adapter.ready(options.signal)]).then(
      () => true,
      () => false,
    );
  }
}
