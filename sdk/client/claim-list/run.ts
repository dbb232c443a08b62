import type { TransactionReceipt } from "ethers";
import type { ListEntry } from "../../lists/list-entry.js";
import { isRetryable } from "../../retryable.js";
import type { ClaimOptions, ClaimTransactionStep } from "../claim-plan.js";
import type { Connection } from "../connection.js";
import { ContractError, RefusedError } from "../errors.js";
import { blocked, type RunOptions, TRANSACTION_WAIT, type WaitOptions } from "../steps.js";
import type { PreparedTransaction } from "../transaction.js";
import { type Batch, batchSize, countTlds, fits, halves, prepareBatch, readGasCap, toBatches } from "./batches.js";
import { type Allowance, isAllowed, type ListPlan, summarize } from "./plan.js";
import { type ClaimEntry, type ClaimRow, isDue, readEntries, toRows } from "./rows.js";
import { ListSteps } from "./steps.js";

export interface ListOptions extends ClaimOptions, WaitOptions {
  /** Called with every row whenever some may have changed. */
  onRows?: ((rows: ClaimRow[]) => void) | undefined;
}

export interface ListRunOptions extends ListOptions, Pick<RunOptions, "onSent"> {
  /** The one question, asked if there is anything to claim. Unless it gives true, the run throws `RefusedError`. */
  confirm?: ((plan: ListPlan) => boolean | Promise<boolean>) | undefined;
}

export interface ListResult {
  rows: ClaimRow[];
  receipts: TransactionReceipt[];
  /** What ended the run before every row was settled, such as an abort or a wallet's no. Run it again to go on. */
  stopped: Error | null;
}

export interface ListStep {
  rows: ClaimRow[];
  /** They do not depend on each other. None is left once no row is ready or waiting. */
  transactions: PreparedTransaction[];
}

interface SingleClaims {
  prepare(step: ClaimTransactionStep, options: WaitOptions): Promise<PreparedTransaction>;
}

/** A batch that is not full is held back for more names until none has come for this many polls. */
const QUIET_POLLS = 10;

const NOT_AGREED = "Its next step was not in the summary, so it was not taken. Claim again to see it.";
const NOT_CONFIRMED = "The oracle did not confirm the claim, or a step did not hold. The deposit is safe: claim again.";

/** One claim of a list. Like a single claim it stores nothing, and checks each step again just before it is sent. */
export class ListClaim {
  private readonly entries: ListEntry[];
  private readonly names: ListSteps;
  private readonly receipts: TransactionReceipt[] = [];
  /** The actions that were sent for each TLD. */
  private readonly taken = new Map<string, Set<string>>();
  private allowances = new Map<string, Allowance>();
  private said = "";

  constructor(
    private readonly connection: Connection,
    private readonly singles: SingleClaims,
    entries: readonly ClaimEntry[],
    private readonly options: ListRunOptions,
  ) {
    this.entries = readEntries(entries);
    this.names = new ListSteps(connection, options, () => options.onRows?.(this.rows));
  }

  private get rows(): ClaimRow[] {
    return toRows(this.entries, this.names.steps, this.taken);
  }

  async plan(): Promise<ListPlan> {
    await this.lookAtAll();
    return this.summarize();
  }

  async prepare(): Promise<ListStep> {
    await this.lookAtAll();
    const [version, gasCap] = await Promise.all([this.connection.assertWiring(), readGasCap(this.connection)]);
    const transactions: PreparedTransaction[] = [];
    while (transactions.length === 0 && (await this.awaitDue(version, gasCap))) {
      let gasLeft = gasCap;
      const batches = toBatches(this.names.due, version, gasCap);
      for (let batch = batches.shift(); batch; batch = batches.shift()) {
        const transaction = await this.prepareOrSplit(batch, batches, gasCap);
        if (!transaction) continue;
        if (transactions.length > 0 && transaction.gas > gasLeft) break;
        transactions.push(transaction);
        gasLeft -= transaction.gas;
      }
    }
    return { rows: this.rows, transactions };
  }

  async run(): Promise<ListResult> {
    await this.lookAtAll();
    // What an interrupted run sent must be mined before its names can be priced.
    while (this.names.waits.some(({ step }) => step.on === "transaction")) await this.pollOnce();
    const plan = await this.summarize();
    if (plan.toClaim > 0) {
      await this.requireFunds(plan);
      if (this.options.confirm && !(await this.options.confirm(plan))) throw RefusedError.declined();
    }
    const stopped = await this.sendAll().then(
      () => null,
      (error: Error) => error,
    );
    const { rows, receipts } = this;
    this.options.onRows?.(rows);
    return { rows, receipts, stopped };
  }

  private say(message: string): void {
    if (message !== this.said) this.options.onProgress?.(message);
    this.said = message;
  }

  private async lookAtAll(): Promise<void> {
    const tlds = [...new Set(this.entries.flatMap((entry) => ("tld" in entry ? entry.tld : [])))];
    await this.connection.assertWiring();
    await this.names.look(tlds, (count) => this.say(`Checked ${count} of ${countTlds(tlds.length)}.`));
  }

  private async summarize(): Promise<ListPlan> {
    const { summary, allowances } = await summarize(this.connection, this.names.steps, this.options);
    this.allowances = allowances;
    return { rows: this.rows, ...summary };
  }

  /** Otherwise the first batches could spend what the minting needs for its gas. */
  private async requireFunds({ deposits, fees, gasCost, toClaim }: ListPlan): Promise<void> {
    const { connection } = this;
    const account = await connection.account();
    const [balance, needed] = [
      await connection.ask(connection.provider.getBalance(account)),
      deposits + fees + gasCost,
    ];
    if (balance >= needed) return;
    const need = `claiming ${countTlds(toClaim)} needs about ${connection.amount(needed, 4)} with gas`;
    const message = `${account} has ${connection.amount(balance)}, and ${need}. Add money, or shorten the list.`;
    throw new RefusedError(message, "insufficient_funds");
  }

  private async pollOnce(): Promise<boolean> {
    const waits = this.names.waits.map(({ count, step }) => {
      if (step.on === "oracle") return `Waiting for the oracle to answer for ${countTlds(count)}.`;
      return step.on === "transaction" ? step.message : `${step.message.slice(0, -1)}, for ${countTlds(count)}.`;
    });
    this.say(waits.join(" "));
    await this.connection.pause(this.options.signal);
    return this.names.poll();
  }

  /** Waits until it is worth sending. It gives false once nothing is due or waited for. */
  private async awaitDue(version: number, gasCap: bigint): Promise<boolean> {
    for (let quiet = 0; ; quiet = (await this.pollOnce()) ? 0 : quiet + 1) {
      const { due, waits } = this.names;
      if (waits.length === 0) return due.length > 0;
      const soon = waits.some(({ step }) => step.on !== "handshake");
      if (due[0] && (!soon || quiet >= QUIET_POLLS || due.length >= batchSize(due[0], version, gasCap))) return true;
    }
  }

  private async sendAll(): Promise<void> {
    const [version, gasCap] = await Promise.all([this.connection.assertWiring(), readGasCap(this.connection)]);
    while (await this.awaitDue(version, gasCap)) {
      await this.doubtRepeats();
      const agreed = this.names.due.filter((step) => this.admit(step));
      const batches = toBatches(agreed, version, gasCap);
      for (let batch = batches.shift(); batch; batch = batches.shift()) {
        const transaction = await this.prepareOrSplit(batch, batches, gasCap);
        if (transaction) await this.send(batch, transaction).catch((error) => this.split(batch, batches, error));
      }
    }
  }

  private wasTaken({ tld, action }: ClaimTransactionStep): boolean {
    return this.taken.get(tld)?.has(action) === true;
  }

  /** Looks again before a name is given up, since a node that is mining can show an answered request without its record. */
  private async doubtRepeats(): Promise<void> {
    const repeats = this.names.due.flatMap((step) => (this.wasTaken(step) ? step.tld : []));
    if (repeats.length === 0) return;
    await this.connection.pause(this.options.signal);
    await this.names.look(repeats);
  }

  /** Sets a TLD aside if its step would be a second payment, or is more than was agreed to. */
  private admit(step: ClaimTransactionStep): boolean {
    const { tld } = step;
    const allowance = this.allowances.get(tld);
    if (this.wasTaken(step)) this.names.set(tld, { action: "unknown", message: NOT_CONFIRMED });
    else if (!allowance || !isAllowed(step, allowance)) this.names.set(tld, blocked("not_agreed", NOT_AGREED));
    return isDue(this.names.steps.get(tld));
  }

  /** A batch that fails or is too large goes back to `batches` in halves, until the name at fault stands alone. */
  private async prepareOrSplit(
    batch: Batch,
    batches: Batch[],
    gasCap: bigint,
  ): Promise<PreparedTransaction | undefined> {
    const waiting = { signal: this.options.signal, onProgress: (message: string) => this.say(message) };
    try {
      if (batch.length === 1) return await this.singles.prepare(batch[0], waiting);
      const transaction = await prepareBatch(this.connection, batch, waiting);
      if (fits(transaction, gasCap)) return transaction;
      batches.unshift(...halves(batch));
    } catch (error) {
      // Nodes have many ways to say that an estimate ran out of gas, and some read as a fault of theirs or of funds.
      const mayBeSize = error instanceof RefusedError || (isRetryable(error) && error.name === "UnavailableError");
      if (batch.length > 1 && mayBeSize) batches.unshift(...halves(batch));
      else this.split(batch, batches, error);
    }
    return undefined;
  }

  /** Only a revert is one name's fault. Any other failure ends the run. */
  private split(batch: Batch, batches: Batch[], error: unknown): void {
    if (!(error instanceof ContractError)) throw error;
    const { message, retryable } = error;
    if (batch.length > 1) batches.unshift(...halves(batch));
    else this.names.set(batch[0].tld, retryable ? { action: "unknown", message } : blocked("reverts", message));
  }

  private async send(batch: Batch, transaction: PreparedTransaction): Promise<void> {
    const { signal, onSent } = this.options;
    const tlds = batch.map(({ tld }) => tld);
    const stillDue = async (): Promise<boolean> => {
      await this.names.look(tlds);
      return batch.every(({ tld, message }) => this.names.steps.get(tld)?.message === message);
    };
    const receipt = await transaction.sendIf(stillDue, {
      signal,
      onSent: (hash) => {
        for (const tld of tlds) this.names.set(tld, TRANSACTION_WAIT);
        onSent?.(hash, transaction);
      },
    });
    if (!receipt) return;
    this.receipts.push(receipt);
    for (const { tld, action, deposit, fee } of batch) {
      this.taken.set(tld, (this.taken.get(tld) ?? new Set<string>()).add(action));
      const left = this.allowances.get(tld) as Allowance;
      this.allowances.set(tld, { ...left, deposit: left.deposit - deposit, fee: left.fee - fee });
    }
    await this.names.look(tlds);
  }
}
