import { LRUCache } from "lru-cache";
import { equalBytes } from "../core/handshake/bytes.js";
import {
  type ChainEntry,
  entryAt,
  judge,
  type NameState,
  packReport,
  provableHeight,
  type Question,
  tldNode,
  toHex,
  type Verdict,
  type ZoneAnswer,
  type ZoneNeeded,
} from "../core/index.js";
import type { CheckData, Pending, ProofAnchor, ProofData, ReadyData, VerdictData } from "../sdk/adapter/index.js";
import type { ChainView, LightClient } from "../sdk/hsd/index.js";
import { isRetryable } from "../sdk/retryable.js";
import { RequestError } from "./errors.js";

/** An entry is at most about 1.5 KB. */
const CACHED_NAMES = 20_000;
/** Few enough that a flood's entries die young, and do not wait for a full collection. */
const RECENT_NAMES = 256;

/**
 * Asks a TLD's own zone for its TXT records. It throws a retryable error if the zone is bogus, stale or silent. A
 * delegation that is not `proven` is a node's word, and must leave no trace.
 */
export type ZoneReader = (tld: string, delegation: ZoneNeeded, proven: boolean) => Promise<ZoneAnswer>;

function sameState(a: NameState | null, b: NameState | null): boolean {
  if (!a || !b) return a === b;
  return (
    equalBytes(a.data, b.data) && a.registered === b.registered && a.revoked === b.revoked && a.renewal === b.renewal
  );
}

/** Gathers proven evidence and judges it. Questions and names must already be normalised. */
export class Verdicts {
  readonly lookups = { hit: 0, miss: 0 };
  // A state under a root never changes, so entries need no expiry and a reorg cannot make one wrong.
  private readonly states = new LRUCache<string, Promise<NameState | null>>({ max: CACHED_NAMES });
  /** Look-ups in flight, and absences. Anyone can make names up, and those must not push the real ones out. */
  private recent = new Map<string, Promise<NameState | null>>();
  private lastRoot: string | undefined;

  constructor(
    private readonly handshake: LightClient,
    private readonly readZone: ZoneReader,
  ) {}

  async verdict(question: Required<Question>): Promise<VerdictData> {
    // The root seldom changes, so the proof is asked for while the tip is being checked.
    const guessedRoot = this.lastRoot;
    const guess = guessedRoot && this.state(question.tld, guessedRoot);
    const { anchor } = await this.handshake.view();
    this.lastRoot = anchor.treeRoot;
    const state = guess && guessedRoot === anchor.treeRoot ? guess : this.state(question.tld, anchor.treeRoot);
    return this.verdictAt(question, await state, anchor);
  }

  async check(question: Required<Question>): Promise<CheckData> {
    const view = await this.handshake.view();
    const [proven, unproven] = await Promise.all([
      this.state(question.tld, view.anchor.treeRoot),
      this.handshake.unprovenState(question.tld),
    ]);
    const [verdict, pending] = await Promise.all([
      this.verdictAt(question, proven, view.anchor),
      // hsd shows nothing for an expired name, whose entry in the tree stays as it was.
      unproven && this.pending(question, proven, unproven, view),
    ]);
    const resource = toHex((unproven ?? proven)?.data ?? new Uint8Array());
    return { ...verdict, tipHeight: view.tip.height, pending, resource };
  }

  async proof(tld: string, { root, height }: ProofAnchor): Promise<ProofData> {
    const { chain, anchor, tip } = await this.handshake.view();
    const { treeInterval } = this.handshake.network;
    let entry: ChainEntry | undefined = anchor;
    if (height !== undefined) entry = entryAt(chain, height);
    else if (root !== undefined && root !== anchor.treeRoot) {
      entry = chain.findLast((held) => held.treeRoot === root && held.height % treeInterval === 1);
    }
    if (!entry || entry.treeRoot !== (root ?? entry.treeRoot)) {
      throw new RequestError(`No header from ${chain[0]?.height} to ${tip.height} has that height and tree root.`, 404);
    }
    const { proof } = await this.handshake.prove(tld, entry.treeRoot);
    return { tld, height: entry.height, treeRoot: entry.treeRoot, proof };
  }

  /** Handshake's newest headers, for what is not a verdict. */
  view(): Promise<ChainView> {
    return this.handshake.view();
  }

  async ready(): Promise<ReadyData> {
    const { tip, anchor } = await this.handshake.view();
    const { network, confirmations } = this.handshake;
    return {
      ready: true,
      network: network.name,
      treeInterval: network.treeInterval,
      confirmations,
      tipHeight: tip.height,
      tipHash: tip.hash,
      tipTime: tip.time,
      height: anchor.height,
      treeRoot: anchor.treeRoot,
    };
  }

  private async verdictAt(
    question: Required<Question>,
    state: NameState | null,
    { height, treeRoot }: ChainEntry,
  ): Promise<VerdictData> {
    const { tld, namespace, registry, kind } = question;
    const verdict = await this.judge(question, state, height, true);
    const [node, report] = [tldNode(tld), packReport(verdict)];
    return { result: verdict.owner, ...verdict, report, tld, node, namespace, registry, kind, treeRoot };
  }

  private async judge(question: Question, state: NameState | null, height: number, proven: boolean): Promise<Verdict> {
    const evidence = { network: this.handshake.network, height, state };
    const verdict = judge(question, evidence);
    if (verdict.status !== "needs_zone") return verdict;
    return judge(question, { ...evidence, zone: await this.readZone(question.tld, verdict, proven) });
  }

  private state(tld: string, root: string): Promise<NameState | null> {
    const key = `${root}/${tld}`;
    const cached = this.states.get(key) ?? this.recent.get(key);
    this.lookups[cached ? "hit" : "miss"]++;
    if (cached) return cached;
    const proving = this.handshake.prove(tld, root).then(({ state }) => state);
    if (this.recent.size === RECENT_NAMES) this.recent = new Map();
    const recent = this.recent.set(key, proving);
    proving.then(
      (state) => state && this.states.set(key, proving),
      () => recent.delete(key),
    );
    return proving;
  }

  private async pending(
    question: Question,
    proven: NameState | null,
    unproven: NameState,
    view: ChainView,
  ): Promise<Pending | null> {
    if (sameState(proven, unproven)) return null;
    const { network, confirmations } = this.handshake;
    const height = await this.firstHeightWith(unproven, view);
    const [now, then] = [
      judge(question, { network, height: view.anchor.height, state: proven }),
      judge(question, { network, height, state: unproven }),
    ].map((outcome) => ("reason" in outcome ? outcome.reason : outcome.status));
    if (now === then && equalBytes(proven?.data ?? new Uint8Array(), unproven.data)) return null;

    const verdict = await this.judge(question, unproven, height, false).catch((error) => {
      if (isRetryable(error)) return null;
      throw error;
    });
    return { blocksLeft: height + confirmations - 1 - view.tip.height, height, verdict };
  }

  /** A root that awaits its confirmations may hold the state already. Otherwise the next commit will. */
  private async firstHeightWith(state: NameState, { chain, anchor, tip }: ChainView): Promise<number> {
    const { network } = this.handshake;
    let height = provableHeight(tip.height, network);
    for (let earlier = height - network.treeInterval; earlier > anchor.height; earlier -= network.treeInterval) {
      const root = entryAt(chain, earlier)?.treeRoot;
      if (!root || !sameState(await this.state(state.name, root), state)) break;
      height = earlier;
    }
    return height;
  }
}
