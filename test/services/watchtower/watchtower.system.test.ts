import { parseEther } from "ethers";
import { expect, test } from "vitest";
import { claimResource, tldNode } from "../../../core/index.js";
import { fundedRole, roleKey } from "../../../deploy/devnet/anvil.js";
import { openBackend } from "../../runtime/queue/queue-contract.js";
import { BOND, DEPOSIT, mintAll } from "../../support/bulk.js";
import { Status, startChain } from "../../support/chain.js";
import { ALICE } from "../../support/claims.js";
import { gate, startJsonProxy } from "../../support/json-proxy.js";
import { type Stage, wipeQueue } from "../../support/operator.js";
import { emptyLogs } from "../../support/provider-faults.js";
import { passTime, registrarOf, useStages } from "../stage.js";

const newStage = useStages();
const KEY = roleKey("watchtower");
const SNITCHING = { SNITCH: "true", SPEND_LIMIT: "1", PRIVATE_KEY: KEY.privateKey };
const DAY = 24 * 3_600;

const claimOn = ({ here }: Stage, namespace = here.namespace) => claimResource({ ...here, namespace }, ALICE);
const snitchesOn = ({ chain }: Stage) => registrarOf(chain).queryFilter(registrarOf(chain).filters.SnitchOpened());

async function stageWith(tlds: string[], namespace?: string) {
  const stage = await newStage();
  await stage.hsd.driver.setRecords(Object.fromEntries(tlds.map((tld) => [tld, claimOn(stage, namespace)])));
  await mintAll(stage.chain, tlds, ALICE);
  await fundedRole(stage.chain.provider, "watchtower");
  return stage;
}

test("it finds a TLD that moved to the second chain, snitches, and collects the reward", async () => {
  const stage = await stageWith(["mover", "stayer"]);
  const { chain, recordOf } = stage;
  const matic = stage.own(await startChain({ namespace: "matic", chainId: 31338 }));
  const DEPLOYMENTS = `${recordOf(chain)},${recordOf(matic)}`;
  stage.relayer({ DEPLOYMENTS });
  const watchtower = stage.watchtower({ ...SNITCHING, DEPLOYMENTS });
  await watchtower.ready();
  expect(await watchtower.json("/warnings")).toEqual({ eth: [], matic: [] });
  const before = await chain.provider.getBalance(KEY.address);

  const there = { namespace: "matic", registry: matic.deployment.contracts.registry };
  await stage.hsd.driver.setRecords({ mover: claimResource(there, ALICE) });
  await watchtower.waitFor("its reward", () => watchtower.logs("Collected 0.15 ETH.").length);

  let gas = 0n;
  for (const { hash } of watchtower.lines.filter(({ hash }) => hash)) {
    gas += (await chain.provider.getTransactionReceipt(hash))?.fee ?? 0n;
  }
  expect((await chain.provider.getBalance(KEY.address)) - before + gas).toBe(DEPOSIT / 2n);
  expect([await chain.nftld.exists(tldNode("mover")), await chain.nftld.exists(tldNode("stayer"))]).toEqual([
    false,
    true,
  ]);
  await watchtower.waitFor("the warning to go", async () => (await watchtower.json("/warnings")).eth.length === 0);
  expect(await watchtower.stop("SIGTERM")).toBe(0);
});

test("unless snitching is on it only warns, once, and keeps a warning until the webhook takes it", async () => {
  const stage = await stageWith(["ageing", "leaver"]);
  const { hsd, hsdProxy } = stage;
  const hook = stage.own(await startJsonProxy(""));
  const posts: { text: string; events: object[] }[] = [];
  const noQueue = { REDIS_URL: "", POSTGRES_URL: "" };
  // A name on regtest lasts 5,000 blocks.
  const env = { ...noQueue, PRIVATE_KEY: KEY.privateKey, WEBHOOK_URL: hook.url, EXPIRY_WARNING_BLOCKS: "4950" };
  hook.intercept = () => ({ status: 503, body: {} });
  const watchtower = stage.watchtower(env);
  await watchtower.ready();

  // An outage is not a verdict.
  hsdProxy.fault = { down: true };
  await watchtower.waitFor("the outage", () => watchtower.logs("sweeping failed").length);
  expect(await watchtower.json("/warnings")).toEqual({ eth: [] });
  await hsd.driver.setRecords({ leaver: claimOn(stage, "matic") });
  await hsd.driver.mine(60);
  hsdProxy.fault = {};
  await watchtower.waitFor("a refused post", () => watchtower.logs("posting failed").length);
  hook.intercept = ({ body }) => ({ status: 200, body: posts.push(body) });
  const events = () => posts.flatMap((post) => post.events);
  await watchtower.waitFor("both warnings", () => events().length === 2);

  const sweeps = watchtower.logs("swept").length;
  await hsd.driver.mine(5);
  await watchtower.waitFor("another sweep", () => watchtower.logs("swept").length > sweeps);
  expect(await watchtower.metric("watchtower_events_total")).toBe(2);
  expect(events()).toContainEqual(expect.objectContaining({ type: "gone", tld: "leaver", reason: "ns_elsewhere" }));
  expect(events()).toContainEqual(expect.objectContaining({ type: "expiring", tld: "ageing" }));
  expect(posts.map(({ text }) => text).join("\n")).toMatch(/^\[eth\] ageing\/ expires on Handshake in 49\d\d blocks/m);
  expect(await KEY.connect(stage.chain.provider).getNonce()).toBe(0);
});

test("it checks again just before it snitches, and spares a TLD that is back or on its way back", async () => {
  const stage = await stageWith(["back", "returning"], "matic");
  const lastLook = gate();
  let looking = false;
  stage.adapter.intercept = ({ path }) => {
    if (!path.startsWith("/check")) return undefined;
    looking = true;
    return lastLook.opened;
  };
  // It sweeps once, and then does not learn of any newer tree.
  const watchtower = stage.watchtower({ ...SNITCHING, POLL_INTERVAL_MS: "200" });
  await watchtower.waitFor(
    "its last look",
    async () => looking && (await watchtower.json("/warnings")).eth.length === 2,
  );
  stage.adapter.intercept = ({ body }) => (body ? Promise.reject() : undefined);
  await stage.hsd.driver.setRecords({ back: claimOn(stage) });
  await stage.hsd.driver.setRecords({ returning: claimOn(stage) }, { provable: false });
  lastLook.open();

  const spared = (tld: string, reason: string) =>
    watchtower.logs("not snitching").some((line) => line.tld === tld && line.reason.includes(reason));
  await watchtower.waitFor(
    "both to be spared",
    () => spared("back", "It points here again") && spared("returning", "on its way"),
  );
  expect(await snitchesOn(stage)).toEqual([]);
});

test("its spending limit holds across a restart with nothing stored, and frees up after a day", async () => {
  const stage = await stageWith(
    ["one", "two", "three"].map((name) => `limited-${name}`),
    "matic",
  );
  const { chain } = stage;
  const env = { ...SNITCHING, SPEND_LIMIT_ETH: "0.25" };
  const first = stage.watchtower(env);
  await first.waitFor("the limit", () => first.metric("events_total", "limit_reached"));
  await first.stop();
  await wipeQueue(stage);
  const second = stage.watchtower(env);
  await second.waitFor("the limit", () => second.metric("events_total", "limit_reached"));
  expect(await snitchesOn(stage)).toHaveLength(2);

  // No relayer runs, so both snitches run out. It settles them itself, and takes its bonds back.
  const before = await chain.provider.getBalance(KEY.address);
  await passTime(chain, DAY + 1);
  await second.waitFor("the third snitch", async () => (await snitchesOn(stage)).length === 3);
  await second.waitFor("its bonds", () => second.logs("Collected 0.2 ETH.").length);
  expect((await chain.provider.getBalance(KEY.address)) - before).toBeGreaterThan(BOND - parseEther("0.01"));
});

test("after a restart it goes on from its stored roll, and finds what was minted meanwhile", async () => {
  const stage = await stageWith(["earlier"], "matic");
  const { chainId, contracts } = stage.chain.deployment;
  const { store, close } = await openBackend({ ...stage.queue.env, QUEUE_PREFIX: stage.prefix });
  stage.own({ stop: close });
  const first = stage.watchtower();
  await first.waitFor("a stored roll", () => store.get(`watchtower-${chainId}-${contracts.nftld}-observer:roll`));
  await first.stop();
  await mintAll(stage.chain, ["later"], ALICE);

  const second = stage.watchtower();
  await second.ready();
  expect((await second.json("/warnings")).eth.map(({ tld }) => tld).sort()).toEqual(["earlier", "later"]);
  expect(second.logs("rebuilding from the chain")).toEqual([]);
});

test("it waits out a shelter, and then snitches", async () => {
  const stage = await stageWith(["sheltered"], "matic");
  const { chain } = stage;
  await (await chain.oracle.connect(chain.owner).voidRecord(tldNode("sheltered"))).wait();
  const watchtower = stage.watchtower(SNITCHING);
  await watchtower.waitFor(
    "it to hold back",
    () => watchtower.logs("not snitching")[0]?.reason === "The token is sheltered.",
  );
  await passTime(chain, DAY / 2);
  await watchtower.waitFor("the snitch", async () => (await snitchesOn(stage)).length === 1);
});

test("it finds a mint and a burn that the logs leave out", async () => {
  const stage = await newStage();
  const { chain, rpc } = stage;
  const [holder] = chain.accounts;
  const registrar = registrarOf(chain).connect(holder);
  await (await registrar.verify("unseen", { value: DEPOSIT })).wait();
  await chain.answer("unseen", Status.owned, holder.address);
  const watchtower = stage.watchtower();
  await watchtower.ready();
  const warned = async () => (await watchtower.json("/warnings")).eth.map(({ tld }) => tld).join();

  rpc.intercept = emptyLogs;
  await (await registrar["register(bytes32)"](tldNode("unseen"))).wait();
  expect(await watchtower.waitFor("the mint", warned)).toBe("unseen");
  await (await registrar.unregister(tldNode("unseen"))).wait();
  await watchtower.waitFor("the burn", async () => (await warned()) === "");
});

test("a stored roll of version 1 opens whole, and regains a token that it had lost", async () => {
  const stage = await stageWith(["kept", "lost"], "matic");
  const { deployment, provider } = stage.chain;
  const { store, close } = await openBackend({ ...stage.queue.env, QUEUE_PREFIX: stage.prefix });
  stage.own({ stop: close });
  const { number, hash, timestamp: time } = await provider.getBlock("latest");
  const key = `watchtower-${deployment.chainId}-${deployment.contracts.nftld}-observer:roll`;
  const roll = { version: 1, cursor: { number, hash, time }, tokens: [[tldNode("kept"), "kept"]], snitches: [] };
  await store.set(key, JSON.stringify(roll));

  const watchtower = stage.watchtower();
  await watchtower.waitFor("both tokens", async () => (await watchtower.json("/warnings")).eth.length === 2);
  expect(watchtower.logs("rebuilding from the chain")).toEqual([]);
  const saved = async () => JSON.parse(await store.get(key));
  await watchtower.waitFor("the new roll", async () => (await saved()).tokens.length === 2);
  expect(await saved()).toMatchObject({ version: 2, requestCount: 2, unminted: [], unread: null });
});

test("snitching needs a limit", async () => {
  const watchtower = (await newStage()).watchtower({ ...SNITCHING, SPEND_LIMIT: "" });
  expect(await watchtower.exited).toBe(2);
  expect(watchtower.output()).toContain("SPEND_LIMIT or SPEND_LIMIT_ETH: must be set");
});
