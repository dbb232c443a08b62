import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { InvalidProofError, NETWORKS, nameKey, toHex, type UrkelProof } from "../../../core/index.js";
import { type Anvil, fundedRole, startAnvil } from "../../../deploy/devnet/anvil.js";
import { HandshakeRelay__factory } from "../../../sdk/generated/index.js";
import {
  encodeRelayProof,
  type RelayProofOptions,
  RelayUnavailableError,
  readRelayState,
  waitForRelayProof,
} from "../../../sdk/relay/index.js";
import { mineNext, startHeaders } from "../../support/header-miner.js";
import { buildNameTree, nameLeaf } from "../../support/name-tree.js";
import { deployRelay, submitHeaders } from "../../support/relay.js";
import { resource, txt } from "../../support/wire-records.js";

describe("encodeRelayProof", () => {
  const [root, a, b] = ["ee", "aa", "bb"].map((byte) => byte.repeat(32));
  // The key of "alice" starts with the bits 1010.
  const path = { depth: 4, nodes: [["", a] as [string, string], ["01", b] as [string, string]] };
  const encode = (end: object, at = { root, height: 258 }) =>
    encodeRelayProof("alice", at, { ...path, ...end } as UrkelProof);

  it.each([
    [{ type: "TYPE_DEADEND" }, "00", ""],
    [{ type: "TYPE_SHORT", prefix: "111111111", left: a, right: b }, "01", `0009ff80${a}${b}`],
    [{ type: "TYPE_COLLISION", key: a, hash: b }, "02", a + b],
    [{ type: "TYPE_EXISTS", value: "c0ffee" }, "03", "0003c0ffee"],
  ])("writes the documented bytes (%#)", (end, type, rest) => {
    expect(encode(end)).toBe(`0x0100000102${root}${toHex(nameKey("alice"))}${type}0004000202${b}00${a}${rest}`);
  });

  it("refuses what the format cannot hold", () => {
    const end = { type: "TYPE_DEADEND" };
    expect(() => encode({ ...end, nodes: [["0", a]] })).toThrow(InvalidProofError);
    expect(() => encode({ type: "TYPE_EXISTS", value: "abc" })).toThrow(InvalidProofError);
    expect(() => encode(end, { root: `0x${root}`, height: 1 })).toThrow(InvalidProofError);
    for (const height of [-1, 1.5, 2 ** 32]) expect(() => encode(end, { root, height })).toThrow(RangeError);
  });
});

describe("waiting for a relay", () => {
  const trees = ["first", "second"].map((text) => buildNameTree([nameLeaf("alice", resource(txt(text)))]));
  const proofAt = (index: number, height: number) =>
    encodeRelayProof("alice", { root: trees[index].root, height }, trees[index].prove("alice"));
  const fetchProof = async (name: string, root: string) => trees[Number(root === trees[1].root)].prove(name);

  let anvil: Anvil;
  beforeAll(async () => {
    anvil = await startAnvil(31337);
  });
  afterAll(() => anvil?.stop());

  /** A relay whose headers are years old, with the first tree confirmed at height 1. */
  async function setUp(network = NETWORKS.regtest) {
    const chain = startHeaders(network, 0, 1_600_000_000);
    const relay = await deployRelay(await fundedRole(anvil.provider, "feeder"), network, chain);
    const mine = (count: number, tree: number) =>
      submitHeaders(
        relay,
        Array.from({ length: count }, () => mineNext(chain, network, { treeRoot: trees[tree].root })),
      );
    await mine(1, 0);
    const wait = (options: Partial<RelayProofOptions>) =>
      waitForRelayProof({ relay, tld: " Alice. ", wantedHeight: 1, fetchProof, pollMs: 5, ...options });
    return { relay, mine, wait };
  }

  it("reports progress until the wanted height is confirmed", async () => {
    const { mine, wait } = await setUp();
    const tips: number[] = [];
    const proof = wait({ wantedHeight: 6, onProgress: ({ tipHeight }) => tips.push(tipHeight) });
    await expect.poll(() => tips, { timeout: 60_000 }).toEqual([1]);
    await mine(4, 0);
    await expect.poll(() => tips, { timeout: 60_000 }).toEqual([1, 5]);
    await mine(1, 1);
    expect(await proof).toBe(proofAt(1, 6));
  });

  it("fetches again if the root changes meanwhile", async () => {
    const { mine, wait } = await setUp();
    const slowFetch = async (name: string, root: string) => {
      if (root === trees[0].root) await mine(5, 1);
      return fetchProof(name, root);
    };
    expect(await wait({ fetchProof: slowFetch })).toBe(proofAt(1, 6));
  });

  it("takes a wrong proof for an error to retry", async () => {
    const { wait } = await setUp();
    const waiting = wait({ fetchProof: async (name) => trees[1].prove(name) });
    await expect(waiting).rejects.toMatchObject({ retryable: true, message: expect.stringMatching(/is wrong/) });
  });

  it("gives up on a relay that stands still, or when told to", async () => {
    const { wait } = await setUp();
    await expect(wait({ wantedHeight: 6, patienceMs: 20 })).rejects.toThrow(/height 1, and the proof needs 6.*feeder/);
    const signal = AbortSignal.timeout(20);
    await expect(wait({ wantedHeight: 6, pollMs: 600_000, signal })).rejects.toMatchObject({ name: "TimeoutError" });
  });

  it("gives no proof for a stale relay", async () => {
    const { relay, wait } = await setUp({ ...NETWORKS.regtest, local: false });
    const confirmed = { root: trees[0].root, height: 1 };
    expect(await readRelayState(relay)).toEqual({ tipHeight: 1, tipTime: 1_600_000_600, confirmed, stale: true });
    await expect(wait({ patienceMs: 0 })).rejects.toThrow(/too old/);
  });

  it("does not take an unreadable relay for an empty one", async () => {
    const nothing = HandshakeRelay__factory.connect(`0x${"12".repeat(20)}`, anvil.provider);
    await expect(readRelayState(nothing)).rejects.toThrow(RelayUnavailableError);
  });
});
