import { parseEther, toQuantity } from "ethers";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { packReport, tldNode } from "../../../core/index.js";
import { AdapterClient } from "../../../sdk/adapter/index.js";
import { HNSRegistrar__factory } from "../../../sdk/generated/index.js";
import { type ClaimRow, type ListRunOptions, MAX_CLAIM_LIST } from "../../../sdk/index.js";
import { clientFor, ELSEWHERE, faultyProvider, startWorld, type World } from "./fixture.js";

const FEE = parseEther("0.01");
const MINIMUM = parseEther("0.1");
const many = (prefix: string, length: number) => Array.from({ length }, (_, index) => `${prefix}${index}`);
const [mixed, capped, resumed, reverting, raised, denied, locked, unsigned, shaky] = [3, 7, 3, 3, 2, 2, 2, 3, 3].map(
  (length, index) => many(`list${index}-`, length),
);

let world: World;
let alice;

const statuses = (rows: ClaimRow[]) => rows.map(({ status }) => status);
const spent = async () => parseEther("10000") - (await world.chain.provider.getBalance(alice.address));
const nonce = () => world.chain.provider.getTransactionCount(alice.address);

/** A stand-in for the relayer: it closes each of alice's open requests. `deny` is found to be unclaimed. */
async function answerAll(tlds: string[], deny?: string) {
  const { oracle, reporter } = world.chain;
  const client = world.client(alice);
  const votes = [];
  for (const tld of tlds) {
    const request = (await client.deposits.pending(tld))[0]?.request;
    if (request?.state !== "open") continue;
    const lie = tld === deny ? ({ status: "unclaimed", owner: `0x${"0".repeat(40)}` } as const) : {};
    const report = packReport({ ...(await client.check(tld)), ...lie });
    votes.push({ requestId: request.id, node: tldNode(tld), report });
  }
  if (votes.length > 0) await (await oracle.connect(reporter).vote(votes)).wait();
}

async function run(entries: string[], options: ListRunOptions = {}, deny?: string, client = world.client(alice)) {
  let answering = Promise.resolve();
  const tlds = entries.filter((entry) => entry.startsWith("list"));
  const onProgress = (message: string) => {
    if (message.includes("the oracle")) answering = answering.then(() => answerAll(tlds, deny));
  };
  const result = await client.claims.runList(entries, { onProgress, ...options });
  await answering;
  return result;
}

beforeAll(async () => {
  world = await startWorld({ requestFee: "0.01" });
  [alice] = world.chain.accounts;
  const names = [mixed, capped, resumed, reverting, raised, denied, locked, unsigned, shaky, "list-late"].flat();
  await world.hsd.setRecords({
    ...Object.fromEntries(names.map((tld) => [tld, world.pointing(alice)])),
    "list-late": ELSEWHERE,
    away: ELSEWHERE,
  });
});
afterAll(() => world?.stop());

test("one question covers the list, each row gets a result, and a second run sends nothing", async () => {
  const entries = [mixed[0], "no.tld", "away", mixed[1], "LIST0-0/", mixed[2]];
  const plans = [];
  const { rows, receipts, stopped } = await run(entries, { confirm: (plan) => plans.push(plan) > 0 });
  expect(plans).toMatchObject([{ toClaim: 3, deposits: 3n * MINIMUM, fees: 3n * FEE, warnings: [] }]);
  expect(plans[0].message).toBe("Claim 3 TLDs, for fees of 0.03 ETH, depositing 0.3 ETH at the standard registrar.");
  expect(statuses(rows)).toEqual(["claimed", "invalid", "refused", "claimed", "repeated", "claimed"]);
  expect(rows[2]).toMatchObject({ line: 3, tld: "away", reason: "not_owner" });
  expect([receipts.length, stopped]).toEqual([2, null]);
  const gas = receipts[0].fee + receipts[1].fee;
  expect(await spent()).toBe(3n * (MINIMUM + FEE) + gas);
  expect(gas).toBeLessThan(plans[0].gasCost);

  const again = await run(entries, { confirm: () => false });
  expect([statuses(again.rows), again.receipts]).toEqual([
    ["held", "invalid", "refused", "held", "repeated", "held"],
    [],
  ]);
});

test("nothing is sent after a no, or by an account that could not finish", async () => {
  const before = await nonce();
  await expect(run(capped, { confirm: () => false })).rejects.toMatchObject({ code: "declined" });
  await expect(run(capped, { deposit: parseEther("2000") })).rejects.toMatchObject({ code: "insufficient_funds" });
  await expect(run(capped, { deposit: 1n })).rejects.toThrow("must be at least 0.1 ETH");
  await expect(run(many("a", MAX_CLAIM_LIST + 1))).rejects.toThrow("a claim takes 5000");
  expect(await nonce()).toBe(before);
});

test("no transaction takes over half of a block", async () => {
  const setLimit = async (gas: number) => {
    await world.chain.provider.send("evm_setBlockGasLimit", [toQuantity(gas)]);
    await world.chain.provider.send("evm_mine", []);
  };
  await setLimit(1_000_000);
  onTestFinished(() => setLimit(30_000_000));
  const { rows, receipts } = await run(capped);
  expect(statuses(rows)).toEqual(capped.map(() => "claimed"));
  const sent = await Promise.all(receipts.map((receipt) => receipt.getTransaction()));
  expect(sent.filter(({ gasLimit }) => gasLimit > 500_000n)).toEqual([]);
  expect(sent.length).toBeLessThan(2 * capped.length);
});

test("a run that is stopped says where each row stands, and the next pays nothing twice", async () => {
  const controller = new AbortController();
  const onProgress = (message: string) => void (message.includes("the oracle") && controller.abort(new Error("Stop.")));
  const first = await run(resumed.slice(0, 2), { signal: controller.signal, onProgress });
  expect([statuses(first.rows), first.stopped?.message]).toEqual([["waiting", "waiting"], "Stop."]);

  const before = await spent();
  const plan = await world.client(alice).claims.planList(resumed);
  expect(plan).toMatchObject({ toClaim: 3, deposits: MINIMUM, fees: FEE });
  const { rows, receipts } = await run(resumed);
  expect(statuses(rows)).toEqual(["claimed", "claimed", "claimed"]);
  expect((await spent()) - before).toBe(receipts.reduce((total, { fee }) => total + fee, MINIMUM + FEE));
});

test("a name that reverts is set aside, and the rest of its batch goes on", async () => {
  const registrar = HNSRegistrar__factory.createInterface();
  const data = registrar.encodeErrorResult("DepositTooSmall", [1n, MINIMUM]);
  const named = Buffer.from(reverting[1]).toString("hex");
  const provider = faultyProvider(world.chain, ({ method, params }) =>
    method === "eth_estimateGas" && params[0].data.includes(named)
      ? { error: { code: 3, message: "execution reverted", data } }
      : undefined,
  );
  const { rows } = await run(reverting, {}, undefined, world.client(alice.connect(provider)));
  expect(rows).toMatchObject([{ status: "claimed" }, { status: "refused", reason: "reverts" }, { status: "claimed" }]);
});

test("a fee that rises after the question is not paid", async () => {
  const setFee = async (fee: bigint) => (await world.chain.oracle.connect(world.chain.owner).setRequestFee(fee)).wait();
  await setFee(FEE / 2n);
  const before = await nonce();
  const { rows } = await run(raised, { confirm: async () => Boolean(await setFee(FEE)) });
  expect(statuses(rows)).toEqual(["refused", "refused"]);
  expect(await nonce()).toBe(before);
});

test("a name that the oracle denies is not asked about again", async () => {
  const { rows, receipts } = await run(denied, {}, denied[0]);
  expect(rows).toMatchObject([{ status: "refused", reason: "oracle_disagrees" }, { status: "claimed" }]);
  expect(receipts).toHaveLength(2);
});

/** A client whose node once shows an answered request beside the TLD as it was a block before. */
function tearingClient(tld: string) {
  const { nftld, provider } = world.chain;
  const data = nftld.interface.encodeFunctionData("tokenInfo", [tldNode(tld)]);
  const node = { tore: false };
  const tear = async ({ method, params }) => {
    if (node.tore || method !== "eth_call" || params[0].data !== data) return undefined;
    const blockTag = Number(params[1]);
    if ((await nftld.tokenInfo(tldNode(tld), { blockTag })).record.requestId === 0n) return undefined;
    node.tore = true;
    return { result: await provider.call({ to: nftld, data, blockTag: blockTag - 1 }) };
  };
  return { node, client: world.client(alice.connect(faultyProvider(world.chain, tear))) };
}

test("a node that shows an answer without its record ends no claim, in a list or alone", async () => {
  const [inList, alone] = shaky.map(tearingClient);
  expect(statuses((await run([shaky[0]], {}, undefined, inList.client)).rows)).toEqual(["claimed"]);
  expect((await alone.client.claims.run(shaky[1], world.answered(shaky[1]))).receipts).toHaveLength(2);
  expect([inList.node.tore, alone.node.tore]).toEqual([true, true]);
});

test("a node that blinks just before a step is sent costs no row", async () => {
  let blinks = 0;
  const data = world.chain.nftld.interface.encodeFunctionData("tokenInfo", [tldNode(shaky[2])]);
  const provider = faultyProvider(world.chain, ({ method, params }) =>
    method === "eth_call" && params[0].data === data && blinks-- > 0
      ? { error: { code: -32603, message: "internal error" } }
      : undefined,
  );
  const confirm = () => {
    blinks = 1;
    return true;
  };
  const { rows } = await run([shaky[2]], { confirm }, undefined, world.client(alice.connect(provider)));
  expect([statuses(rows), blinks < 0]).toEqual([["claimed"], true]);
});

test("a chosen lock is set on each", async () => {
  const lock = 90 * 86_400;
  await run(locked, { lock });
  const now = (await world.chain.provider.getBlock("latest")).timestamp;
  for (const tld of locked) expect((await world.client(alice).tld(tld)).token.lockedUntil).toBeCloseTo(now + lock, -3);
});

test("a name whose records do not count yet is priced, waited for and claimed", async () => {
  await world.publish(["list-late"], world.pointing(alice), { provable: false });
  await expect.poll(async () => (await world.client(alice).check("list-late")).pending).not.toBeNull();
  const confirm = async (plan) => {
    expect(plan).toMatchObject({ rows: [{ status: "waiting" }], deposits: MINIMUM, fees: FEE });
    return Boolean(await world.hsd.mineUntilProvable());
  };
  expect(statuses((await run(["list-late"], { confirm })).rows)).toEqual(["claimed"]);
});

test("others can send a list's steps, one file at a time", async () => {
  const { claims } = world.client(alice);
  for (const value of [3n * (MINIMUM + FEE), 0n]) {
    const { transactions } = await claims.prepareList(unsigned);
    expect(transactions).toMatchObject([{ value }]);
    await (await alice.sendTransaction({ to: transactions[0].to, data: transactions[0].data, value })).wait();
    await answerAll(unsigned);
  }
  const { rows, transactions } = await claims.prepareList(unsigned);
  expect([statuses(rows), transactions]).toEqual([["held", "held", "held"], []]);
});

test("an adapter that is down is could not tell, for every row", async () => {
  const down = clientFor(world.chain, alice, new AdapterClient({ url: world.chain.rpcUrl }));
  const { rows } = await down.claims.runList(many("down", 60));
  expect(new Set(statuses(rows))).toEqual(new Set(["unknown"]));
});
