import { afterAll, beforeAll, describe, expect, it } from "vitest";
import type { RunningAdapter } from "../../adapter/server.js";
import { provenNameState, tldNode, unpackReport, ZERO_ADDRESS } from "../../core/index.js";
import { type HsdNode, startHsd } from "../../deploy/devnet/hsd/hsd.js";
import { AdapterClient } from "../../sdk/adapter/index.js";
import { HsdRpc } from "../../sdk/hsd/index.js";
import { startTestAdapter } from "../support/adapter.js";
import { postRaw, postTld } from "../support/adapter-http.js";
import { ALICE, about, BOB, HERE, OUR_NS, ownedBy, txt } from "../support/claims.js";

let hsd: HsdNode;
let adapter: RunningAdapter;
let client: AdapterClient;

beforeAll(async () => {
  hsd = await startHsd();
  await hsd.driver.setRecords({
    ...Object.fromEntries(["good", "💩", "moving", "forked", "patient", "sold"].map((tld) => [tld, ownedBy(ALICE)])),
    hello: { records: [OUR_NS, txt("xnhns=hello")] },
    junk: Uint8Array.of(0, 1, 0xc0, 2),
  });
  adapter = await startTestAdapter(hsd.url);
  client = new AdapterClient({ url: adapter.url, timeoutMs: 100_000 });
});
afterAll(() => Promise.all([adapter?.stop(), hsd?.stop()]));

describe("the adapter, on a real hsd", () => {
  it("answers a Chainlink bridge for a name with records", async () => {
    const body = { id: "run-7", meta: { latestAnswer: 1 }, data: { ...about("good"), extra: [] } };
    const reply = await postRaw(adapter.url, JSON.stringify(body));
    const height = await hsd.driver.height();
    const report = { status: "owned", source: "chain", height, owner: ALICE };
    expect(reply).toMatchObject({ http: 200, jobRunID: "run-7", statusCode: 200, result: ALICE });
    expect(reply.data).toMatchObject({ ...report, result: ALICE, reason: "txt_on_chain", node: tldNode("good") });
    expect(unpackReport(reply.data.report)).toEqual(report);
  });

  it.each([
    ["an upper-case name", " GOOD/ ", {}, "txt_on_chain", ALICE],
    ["an emoji", ".💩", {}, "txt_on_chain", ALICE],
    [
      "fields as people type them",
      "good",
      { namespace: "_ETH", registry: HERE.registry.toLowerCase() },
      "txt_on_chain",
      ALICE,
    ],
    ["the wrong registry", "good", { registry: BOB }, "ns_elsewhere", ZERO_ADDRESS],
    ["the wrong chain", "good", { namespace: "matic" }, "ns_elsewhere", ZERO_ADDRESS],
    ["an owner that is no address", "hello", {}, "txt_malformed", ZERO_ADDRESS],
    ["bytes that do not decode", "junk", {}, "resource_undecodable", ZERO_ADDRESS],
    ["a name nobody has", "nobody", {}, "name_unregistered", ZERO_ADDRESS],
    ["a snitch on a typo", "hello", { kind: "snitch" }, "ns_here", ZERO_ADDRESS],
  ])("judges %s", async (_what, tld, fields, reason, result) => {
    expect(await postTld(adapter.url, tld, fields)).toMatchObject({ http: 200, result, data: { reason } });
  });

  it("says where Handshake stands", async () => {
    await hsd.driver.mineUntilProvable();
    const tipHeight = await hsd.driver.mine(2);
    expect(await client.ready()).toMatchObject({
      network: "regtest",
      treeInterval: 5,
      tipHeight,
      height: tipHeight - 2,
    });
  });

  it("counts an update only once it is provable, and says when that will be", async () => {
    await hsd.driver.mineUntilProvable();
    expect((await client.check(about("moving"))).pending).toBeNull();
    await hsd.driver.setRecords({ moving: ownedBy(BOB) }, { provable: false });
    for (let blocksLeft = 4; blocksLeft > 0; blocksLeft--) {
      const pending = { blocksLeft, verdict: { owner: BOB } };
      expect(await client.check(about("moving"))).toMatchObject({ owner: ALICE, pending });
      await hsd.driver.mine(1);
    }
    expect(await client.check(about("moving"))).toMatchObject({ owner: BOB, pending: null });
  });

  it("waits for its confirmations, and counts them in what is pending", async () => {
    await hsd.driver.mine(15);
    const careful = await startTestAdapter(hsd.url, { HSD_CONFIRMATIONS: "12" });
    const carefulClient = new AdapterClient({ url: careful.url, timeoutMs: 100_000 });
    try {
      const height = await hsd.driver.setRecords({ patient: ownedBy(BOB) });
      for (const [blocks, blocksLeft] of [
        [0, 11],
        [7, 4],
        [3, 1],
      ]) {
        await hsd.driver.mine(blocks);
        expect(await carefulClient.check(about("patient"))).toMatchObject({
          owner: ALICE,
          pending: { blocksLeft, height },
        });
      }
      await hsd.driver.mine(1);
      expect(await carefulClient.check(about("patient"))).toMatchObject({ owner: BOB, height, pending: null });
    } finally {
      await careful.stop();
    }
  });

  it("follows a reorg across a tree commit, and cannot tell while the new chain is shorter", async () => {
    const before = await hsd.driver.mineUntilProvable();
    const height = await hsd.driver.setRecords({ forked: ownedBy(BOB) });
    expect(await client.verdict(about("forked"))).toMatchObject({ owner: BOB, height });
    await hsd.driver.reorg(height - before, 1);
    await expect(client.verdict(about("forked"))).rejects.toMatchObject({ statusCode: 503, retryable: true });
    await hsd.driver.mine(height - before);
    expect(await client.verdict(about("forked"))).toMatchObject({ owner: ALICE, height });
  });

  it("serves proofs at the present root, and at an older root or height", async () => {
    const old = await client.proof("Good/");
    await hsd.driver.setRecords({ good: { records: [] } });
    expect((await client.proof("good")).treeRoot).not.toBe(old.treeRoot);
    expect(await client.proof("good", { height: old.height })).toEqual(old);
    expect(await client.proof("good", { root: `0x${old.treeRoot}` })).toEqual(old);
    expect(provenNameState(old.treeRoot, "nobody", (await client.proof("nobody", old)).proof)).toBeNull();
    for (const at of [{ root: "ab".repeat(32) }, { height: 9999 }, { height: 1, root: old.treeRoot }]) {
      await expect(client.proof("good", at)).rejects.toMatchObject({ statusCode: 404 });
    }
  });

  it("counts its work for Prometheus", async () => {
    const metrics = await (await fetch(adapter.metricsUrl)).text();
    expect(metrics).toMatch(/^xnhns_adapter_verdicts_total\{reason="ns_elsewhere"\} 2$/m);
    expect(metrics).toMatch(/^xnhns_adapter_cache_lookups_total\{result="hit"\} [1-9]/m);
    expect(metrics).toMatch(/^xnhns_adapter_requests_in_flight 0$/m);
  });

  it("forgets made-up names before a real one that was asked for earlier", async () => {
    const hits = async () => /result="hit"\} (\d+)/.exec(await (await fetch(adapter.metricsUrl)).text())?.[1];
    const isCached = async (tld: string) => {
      const before = await hits();
      await client.verdict(about(tld));
      return (await hits()) !== before;
    };
    for (const tld of ["hello", "made-up"]) await client.verdict(about(tld));
    for (let round = 0; round < 3; round++) {
      await Promise.all(Array.from({ length: 100 }, (_, index) => postTld(adapter.url, `flood-${round}-${index}`)));
    }
    expect([await isCached("hello"), await isCached("made-up"), await isCached("made-up")]).toEqual([
      true,
      false,
      true,
    ]);
  });

  it("still names the former owner after a transfer on Handshake", async () => {
    const [node, wallet] = [hsd.url, hsd.walletUrl].map((url) => new HsdRpc({ url, timeoutMs: 60_000 }));
    async function confirm(blocks: number, method: string, ...params: string[]) {
      const { hash } = (await wallet.call(method, ...params)) as { hash: string };
      await expect.poll(() => node.call("getrawmempool"), { timeout: 60_000 }).toContain(hash);
      await hsd.driver.mine(blocks);
      return hash;
    }
    const buyer = (await wallet.call("getnewaddress")) as string;
    await confirm(11, "sendtransfer", "sold", buyer);
    const hash = await confirm(1, "sendfinalize", "sold");
    const height = await hsd.driver.mineUntilProvable();
    expect(await node.call("getnameinfo", "sold")).toMatchObject({ info: { owner: { hash, index: 0 } } });
    expect(await node.call("gettxout", hash, 0)).toMatchObject({ address: { string: buyer } });
    expect(await client.verdict(about("sold"))).toMatchObject({ status: "owned", owner: ALICE, height });
  });

  it("cannot tell from a chain below HSD_MIN_HASHRATE", async () => {
    const wary = await startTestAdapter(hsd.url, { HSD_MIN_HASHRATE: "0.5" });
    const error = { name: "NodeBehindError", message: expect.stringContaining("too little work") };
    expect(await postTld(wary.url, "good").finally(wary.stop)).toMatchObject({ http: 503, error });
  });

  it("calls an expired name gone, though hsd still serves its records", async () => {
    const { expiryHeight } = await client.verdict(about("💩"));
    await hsd.driver.mine(expiryHeight - (await hsd.driver.height()));
    await hsd.driver.mineUntilProvable();
    const rpc = new HsdRpc({ url: hsd.url, timeoutMs: 60_000 });
    expect(await rpc.call("getnameresource", "xn--ls8h")).toEqual(ownedBy(ALICE));
    expect(await client.check(about("💩"))).toMatchObject({ status: "gone", reason: "name_expired", pending: null });
  }, 300_000);

  it("names the former owner again, once the expired name is won anew and registered with no records", async () => {
    const rpc = new HsdRpc({ url: hsd.url, timeoutMs: 60_000 });
    const auction = async () => ((await rpc.call("getnameinfo", "xn--ls8h")) as { info: { height: number } }).info;
    const expiredAt = await hsd.driver.height();
    // No bytes at all, which is what a winner who only registers sends.
    await hsd.driver.setRecords({ "💩": { raw: "" } });
    expect((await auction()).height).toBeGreaterThan(expiredAt);
    expect(await client.verdict(about("💩"))).toMatchObject({ status: "owned", reason: "txt_on_chain", owner: ALICE });
  });
});
