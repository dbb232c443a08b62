import { type ContractTransaction, type TransactionReceipt, ZeroAddress } from "ethers";
import { normalizeTld, tldNode } from "../../core/claim/index.js";
import type { ListPlan } from "./claim-list/plan.js";
import type { ClaimEntry } from "./claim-list/rows.js";
import { ListClaim, type ListOptions, type ListResult, type ListRunOptions, type ListStep } from "./claim-list/run.js";
import { type ClaimOptions, type ClaimStep, type ClaimTransactionStep, planClaim } from "./claim-plan.js";
import type { Connection } from "./connection.js";
import { RefusedError, UnavailableError } from "./errors.js";
import { payForRequest, payToPending } from "./payments.js";
import { fetchProof } from "./proofs.js";
import { findRegistrar } from "./registrars.js";
import type { MintedTld } from "./state.js";
import { confirmAndSend, type RunOptions, type WaitOptions, waitOut } from "./steps.js";
import { type PreparedTransaction, prepare } from "./transaction.js";

export interface ClaimResult {
  state: MintedTld;
  /** The transactions of this run. None if the account already held the token. */
  receipts: TransactionReceipt[];
}

/** Getting a TLD's token: a first minting, a takeover, or a clean start. */
export class Claims {
  constructor(private readonly connection: Connection) {}

  /** What to do now, worked out afresh, so that a reload resumes a claim and never pays twice. */
  next(tld: string, options: ClaimOptions = {}): Promise<ClaimStep> {
    return planClaim(this.connection, tld, options);
  }

  /** The transaction for a step. For `prove`, it first waits for a root that is new enough. */
  async prepare(step: ClaimTransactionStep, options: WaitOptions = {}): Promise<PreparedTransaction> {
    return { ...(await prepare(this.connection, step.message, this.populate(step, options))), warning: step.warning };
  }

  /** Takes every step until the account holds the token. */
  async run(tld: string, options: ClaimOptions & RunOptions = {}): Promise<ClaimResult> {
    const receipts: TransactionReceipt[] = [];
    const taken = new Set<string>();
    const look = async (): Promise<ClaimStep> => {
      const step = await this.next(tld, options);
      if (!taken.has(step.action)) return step;
      // A node that is mining can show an answered request without its record.
      await this.connection.pause(options.signal);
      return this.next(tld, options);
    };
    for (;;) {
      const step = await waitOut(this.connection, look, options);
      if (step.action === "done") return { state: step.state, receipts };
      if (step.action === "blocked") throw new RefusedError(step.message, step.reason);
      if (taken.has(step.action)) {
        const what = step.action === "verify" ? "The oracle did not confirm the claim" : "The last step did not hold";
        throw new UnavailableError(`${what}. The deposit is safe: claim again, or withdraw it.`);
      }
      const stillDue = async (): Promise<boolean> => (await this.next(tld, options)).message === step.message;
      const receipt = await confirmAndSend(await this.prepare(step, options), stillDue, options);
      if (!receipt) continue;
      receipts.push(receipt);
      taken.add(step.action);
    }
  }

  /** What claiming a list would do and cost, with a row for each entry. It sends nothing. */
  async planList(entries: readonly ClaimEntry[], options: ListOptions = {}): Promise<ListPlan> {
    return new ListClaim(this.connection, this, entries, options).plan();
  }

  /** The list's transactions that are due, as many as fit the gas of one. If none is due yet, it waits. */
  async prepareList(entries: readonly ClaimEntry[], options: ListOptions = {}): Promise<ListStep> {
    return new ListClaim(this.connection, this, entries, options).prepare();
  }

  /** Claims a list in batches, after one question. It goes on past a bad row, and a second run resumes the first. */
  async runList(entries: readonly ClaimEntry[], options: ListRunOptions = {}): Promise<ListResult> {
    return new ListClaim(this.connection, this, entries, options).run();
  }

  /**
   * Asks the oracle about a minted TLD again, for the fee alone. A holder whom Handshake now names does this to
   * become the claimant, and to be able to register again after a burn.
   */
  async prepareRefresh(typed: string, registrar: string = "standard"): Promise<PreparedTransaction> {
    const tld = normalizeTld(typed);
    const at = await this.connection.snapshot();
    const [{ address }, fee] = await Promise.all([findRegistrar(at, registrar), at.contracts.oracle.requestFee()]);
    const call = payForRequest(at, address, tld, fee, 0n);
    return prepare(this.connection, `Ask the oracle again who owns ${tld}.`, call);
  }

  private async populate(step: ClaimTransactionStep, options: WaitOptions): Promise<ContractTransaction> {
    const { contracts } = this.connection;
    const chain = { contracts, version: await this.connection.assertWiring() };
    const { tld, lock, referrer = ZeroAddress } = step;
    const [node, registrar] = [tldNode(tld), contracts.registrar(step.registrar.address)];
    switch (step.action) {
      case "verify":
        return payForRequest(chain, step.registrar.address, tld, step.fee, step.deposit);
      case "top_up":
        return payToPending(chain, step.registrar.address, node, step.deposit);
      case "register":
        return lock === undefined
          ? registrar["register(bytes32,address)"].populateTransaction(node, referrer)
          : contracts.timeLockedRegistrar.registerLocked.populateTransaction(node, lock);
      case "prove": {
        const proof = await fetchProof(this.connection, tld, step.verdict.height, options);
        return registrar.registerWithProof.populateTransaction(tld, proof, referrer, { value: step.deposit });
      }
    }
  }
}
