import { toBeHex, toQuantity } from "ethers";
import { expect, test } from "vitest";
import { claimResource, packReport, tldNode } from "../../../core/index.js";
import { BOND, DEPOSIT, mineTogether, mintAll, requestCall } from "../../support/bulk.js";
import { Status, startChain } from "../../support/chain.js";
import { ALICE, BOB } from "../../support/claims.js";
import { isSend, rpcError } from "../../support/json-proxy.js";
import { emptyLogs, pruned } from "../../support/provider-faults.js";
import { passTime, registrarOf, request, useStages } from "../stage.js";

const newStage = useStages();
const DEADLINE = 2 * 3_600;

test("one process serves two chains, each with its own verdict and confirmations", async () => {
  const stage = await newStage();
  const { chain: eth, recordOf } = stage;
  const matic = stage.own(await startChain({ namespace: "matic", chainId: 31338 }));
  await stage.hsd.driver.setRecords({ both: claimResource(stage.here, ALICE) });
  const relayer = stage.relayer({ DEPLOYMENTS: `${recordOf(eth)},${recordOf(matic)}`, CONFIRMATIONS_MATIC: "3" });
  const onMatic = await request(matic, "both");
  await matic.provider.send("evm_mine", []);
  await relayer.waitFor("its book", async () => (await relayer.metric("open_requests", "matic")) === 1);
  const onEth = await request(eth, "both");
  await relayer.waitFor("the vote on eth", onEth.isClosed);
  expect(await eth.oracle.getTLDOwner(tldNode("both"))).toBe(ALICE);
  expect(await relayer.metric("verdicts_total", "matic")).toBe(0);

  await matic.provider.send("evm_mine", []);
  await relayer.waitFor("the vote on matic", onMatic.isClosed);
  expect((await onMatic.outcome()).status).toBe(BigInt(Status.gone));

  // Its vote is not confirmed yet. When a reorg takes it back, it votes again, with no need to rebuild.
  await relayer.waitFor("its own vote", async () => (await relayer.metric("open_requests", "matic")) === 0);
  const { oracle, provider } = matic;
  const [{ blockHash }] = await oracle.queryFilter(oracle.filters.Voted());
  await provider.send("anvil_reorg", [1, []]);
  await relayer.waitFor("the vote again", onMatic.isClosed);
  expect((await oracle.queryFilter(oracle.filters.Voted())).map((log) => log.blockHash === blockHash)).toEqual([false]);
  expect(relayer.logs("rebuilding from the chain").map(({ reason }) => reason)).not.toContain("reorg");
});

test("a vote below the recorded height is mined but does not count, and is cast again on the next tree", async () => {
  const stage = await newStage();
  const { chain, hsd } = stage;
  const height = await hsd.driver.setRecords({ behind: claimResource(stage.here, ALICE) });
  const { id: requestId } = await request(chain, "behind");
  const report = packReport({ status: "owned", source: "chain", height: height + 1, owner: BOB });
  await chain.oracle.connect(chain.reporter).vote([{ requestId, node: tldNode("behind"), report }]);
  const second = await request(chain, "behind");

  const relayer = stage.relayer();
  await relayer.waitFor("the refusal", () => relayer.logs("vote did not count").length);
  expect(await second.isClosed()).toBe(false);
  await hsd.driver.mine(5);
  await relayer.waitFor("the second vote", () => relayer.logs("voted").length === 2);
  expect(relayer.logs("voted").map(({ results }) => results)).toEqual([{ BelowRecordedHeight: 1 }, { Counted: 1 }]);
  expect(await chain.oracle.getTLDOwner(tldNode("behind"))).toBe(ALICE);
});

test("a snitch on which it could not tell is listed as failed, runs out with no vote, and is settled", async () => {
  const stage = await newStage();
  const { chain } = stage;
  await mintAll(chain, ["unknown"], ALICE);
  stage.hsdProxy.fault = { down: true };
  const { id: requestId } = await request(chain, "unknown", "snitch");
  const relayer = stage.relayer();
  const failed = async () => (await relayer.json("/failed")).eth;
  const retrying = await relayer.waitFor("a failed job", async () => (await failed()).retrying[0]);
  expect(retrying).toMatchObject({ requestId, tld: "unknown", kind: "snitch", reason: expect.stringMatching(/hsd/) });

  await passTime(chain, DEADLINE + 1);
  await relayer.waitFor("the settlement", () => relayer.logs("settled a snitch").length);
  expect(await registrarOf(chain).creditOf(BOB)).toBe(BOND);
  expect(await chain.nftld.exists(tldNode("unknown"))).toBe(true);
  expect((await failed()).ranOut).toMatchObject([{ requestId, reason: retrying.reason }]);
  expect(await relayer.metric("requests_ran_out_total")).toBe(1);
  expect(relayer.logs("voted")).toEqual([]);
});

test("it settles a snitch that ran out long before it started, and one whose settlement failed", async () => {
  const stage = await newStage();
  const { chain } = stage;
  const { provider, oracle, deployment } = chain;
  await mintAll(chain, ["ancient", "stuck"], ALICE);
  await request(chain, "ancient", "snitch");
  await passTime(chain, 10 * DEADLINE);
  const relayer = stage.relayer();
  await relayer.waitFor("the old snitch", () => relayer.logs("settled a snitch").length === 1);
  expect(await registrarOf(chain).creditOf(BOB)).toBe(BOND);

  // The registrar reverts for as long as the vote takes.
  stage.hsdProxy.fault = { down: true };
  const stuck = await request(chain, "stuck", "snitch");
  const code = await provider.getCode(deployment.contracts.registrar);
  await provider.send("anvil_setCode", [deployment.contracts.registrar, "0x60006000fd"]);
  stage.hsdProxy.fault = {};
  await relayer.waitFor("the vote", stuck.isClosed);
  await provider.send("anvil_setCode", [deployment.contracts.registrar, code]);
  expect(await oracle.queryFilter(oracle.filters.SettlementFailed())).toHaveLength(1);
  await relayer.waitFor("the settlement", () => relayer.logs("settled a snitch").length === 2);
  expect(await registrarOf(chain).creditOf(BOB)).toBe(2n * BOND + DEPOSIT / 2n);
});

test("it misses no request when a node leaves logs out, and moves to the next node", async () => {
  const stage = await newStage();
  const { chain, rpc } = stage;
  const relayer = stage.relayer({ RPC_URL_ETH: `${rpc.url},${chain.rpcUrl}` });
  await relayer.ready();
  rpc.intercept = emptyLogs;
  const { isClosed } = await request(chain, "hidden");
  await relayer.waitFor("the gap", () => relayer.output().includes("logs end at request 0 of 1"));
  await relayer.waitFor("the vote", isClosed);
  expect(relayer.logs("changed RPC node")[0].node).toBe(new URL(chain.rpcUrl).host);
});

test("on a pruned node it is not ready while a request is missing, and learns of a closing that was left out", async () => {
  const stage = await newStage();
  const { chain, rpc } = stage;
  await request(chain, "ancient");
  for (const _day of [1, 2]) await passTime(chain, 86_400);
  const node = pruned((await chain.provider.getBlockNumber()) - 1);
  rpc.intercept = node;
  // With no verdict it casts no vote, so only the oracle's state can tell it of the closing.
  stage.adapter.intercept = ({ body }) => (body ? Promise.reject() : undefined);
  const relayer = stage.relayer({ POLL_INTERVAL_MS: "10" });
  await relayer.waitFor("the search to end", () => relayer.logs("cannot search older blocks").length);
  await relayer.ready();

  rpc.intercept = emptyLogs;
  await request(chain, "hidden");
  await relayer.waitFor("the problem", async () => /request 1 of 2/.test((await relayer.json("/ready")).problems));
  rpc.intercept = node;
  await relayer.waitFor("the request", async () => (await relayer.metric("open_requests")) === 1);
  rpc.intercept = emptyLogs;
  await chain.answer("hidden", Status.gone);
  await relayer.waitFor("the closing", async () => (await relayer.metric("open_requests")) === 0);
  expect(await relayer.metric("requests_ran_out_total")).toBe(0);
});

test("with no request open it reads no logs, however many blocks come", async () => {
  const stage = await newStage();
  const relayer = stage.relayer({ POLL_INTERVAL_MS: "10" });
  await relayer.waitFor("its cursor", () => relayer.metric("cursor_block"));
  const methods = new Set<string>();
  stage.rpc.intercept = ({ body }) => void methods.add(body.method);
  await stage.chain.provider.send("anvil_mine", [50, 0]);
  const head = await stage.chain.provider.getBlockNumber();
  await relayer.waitFor("its cursor to follow", async () => (await relayer.metric("cursor_block")) === head);
  expect(methods).not.toContain("eth_getLogs");
});

test("batches shrink to what a block can hold", async () => {
  const stage = await newStage();
  const { chain } = stage;
  const tlds = Array.from({ length: 40 }, (_, index) => `small-${index}`);
  await mineTogether(
    chain,
    tlds.map((tld) => requestCall(chain, "verify", tld, BOB)),
  );
  await chain.provider.send("evm_setBlockGasLimit", [toQuantity(200_000)]);
  await chain.provider.send("evm_mine", []);
  const relayer = stage.relayer();
  await relayer.waitFor("every vote", async () => (await relayer.metric("votes_total", "Counted")) === tlds.length);
  expect(relayer.logs("voted").length).toBeLessThan(tlds.length / 2);
});

test("a vote on a snitch carries the gas that the oracle now allows for its settlement", async () => {
  const stage = await newStage();
  const { chain, rpc } = stage;
  await mintAll(chain, ["dear"], ALICE);
  const { selector } = chain.oracle.interface.getFunction("SETTLEMENT_GAS");
  rpc.intercept = ({ body: { method, params, id } }) =>
    method === "eth_call" && params[0].data === selector
      ? { status: 200, body: { id, result: toBeHex(2_000_000, 32) } }
      : undefined;
  await request(chain, "dear", "snitch");
  const relayer = stage.relayer();
  const { hash } = await relayer.waitFor("the vote", () => relayer.logs("voted")[0]);
  expect((await chain.provider.getTransaction(hash))?.gasLimit).toBeGreaterThan(2_040_000n);
});

test("batches shrink to what a node will take", async () => {
  const stage = await newStage();
  const { chain, rpc } = stage;
  const calls = Array.from({ length: 12 }, (_, index) => requestCall(chain, "verify", `large-${index}`, BOB));
  await mineTogether(chain, calls);
  // Room for three votes.
  rpc.intercept = (exchange) =>
    isSend(exchange) && exchange.body.params[0].length > 1_050 ? rpcError(exchange, "oversized data") : undefined;
  const relayer = stage.relayer();
  await relayer.waitFor("every vote", async () => (await relayer.metric("votes_total", "Counted")) === calls.length);
  expect(relayer.logs("voting failed")).toEqual([]);
});
