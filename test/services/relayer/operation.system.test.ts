import { expect, test } from "vitest";
import { roleKey } from "../../../deploy/devnet/anvil.js";
import { ALICE } from "../../support/claims.js";
import { type Interceptor, rpcError, startJsonProxy } from "../../support/json-proxy.js";
import { hang } from "../../support/provider-faults.js";
import { request, useStages } from "../stage.js";

const newStage = useStages();

/** A stand-in for an adapter that follows mainnet. */
const onMainnet: Interceptor = async ({ path, forward }) => {
  const answer = await forward();
  if (path === "/ready") answer.body.network = "main";
  return answer;
};

test("on SIGTERM it exits 0 and hands over at once, and its successor goes on from the stored cursor", async () => {
  const stage = await newStage();
  const first = stage.relayer({ LEASE_MS: "600000" });
  await first.waitFor("a vote", (await request(stage.chain, "first")).isClosed);
  const second = stage.relayer({ LEASE_MS: "600000" });
  await second.ready();
  expect([await first.metric("relayer_leader"), await second.metric("relayer_leader")]).toEqual([1, 0]);

  expect(await first.stop("SIGTERM")).toBe(0);
  await second.waitFor("a vote", (await request(stage.chain, "second")).isClosed);
  expect(second.logs("leading")[0].cursor).toBeGreaterThanOrEqual(stage.chain.deployment.startBlock);
  expect(second.logs("rebuilding from the chain")).toEqual([]);
});

test("a leader whose own node fails gives way to a process whose node works", async () => {
  const stage = await newStage();
  const stuck = stage.relayer({ LEASE_MS: "1000" });
  await stuck.waitFor("the lease", () => stuck.logs("leading").length);
  stage.rpc.intercept = (exchange) => (exchange.body.method === "eth_getLogs" ? rpcError(exchange, "No.") : undefined);
  const { isClosed } = await request(stage.chain, "waiting");
  const sound = stage.relayer({ RPC_URL_ETH: stage.chain.rpcUrl });
  await sound.waitFor("its vote", () => sound.logs("voted").length);
  expect(await isClosed()).toBe(true);
});

test("it exits 2, with no vote, on a wrong record, adapter or setting", async () => {
  const stage = await newStage();
  const { chain, recordOf } = stage;
  const { isClosed } = await request(chain, "waiting");
  const mainnet = stage.own(await startJsonProxy(stage.adapter.url));
  mainnet.intercept = onMainnet;
  const contracts = { ...chain.deployment.contracts, registry: ALICE };
  const refusals = {
    "has namespace matic, but the chain has eth": { DEPLOYMENTS: recordOf(chain, { namespace: "matic" }) },
    [`has registry ${ALICE}`]: { DEPLOYMENTS: recordOf(chain, { contracts }) },
    "serves chain 31337, not 1": { DEPLOYMENTS: recordOf(chain, { chainId: 1 }) },
    "follows Handshake's main": { ADAPTER_URL: `${stage.adapter.url},${mainnet.url}` },
    "BATCH_SIZE: must be a whole number": { BATCH_SIZE: "0" },
  };
  for (const [message, env] of Object.entries(refusals)) {
    const relayer = stage.relayer(env);
    expect([await relayer.exited, relayer.output()]).toEqual([2, expect.stringContaining(message)]);
  }
  expect(await isClosed()).toBe(false);
});

test("an adapter that comes up later on another network gets no vote cast", async () => {
  const stage = await newStage();
  stage.adapter.intercept = () => Promise.reject();
  const { isClosed } = await request(stage.chain, "waiting");
  const relayer = stage.relayer();
  await relayer.waitFor("a failed job", () => relayer.logs("could not tell").length);
  stage.adapter.intercept = onMainnet;
  await relayer.waitFor("the reason", async () =>
    (await (await relayer.get("/failed")).text()).includes("Handshake's main"),
  );
  expect([(await relayer.get("/ready")).status, (await relayer.get("/health")).status]).toEqual([503, 200]);
  expect(await isClosed()).toBe(false);
  stage.adapter.intercept = undefined;
  await relayer.waitFor("the vote", isClosed);
});

test("a first adapter that hangs is passed over, and gets no question", async () => {
  const stage = await newStage();
  const hung = stage.own(await startJsonProxy(""));
  const paths = new Set<string>();
  hung.intercept = (exchange) => paths.add(exchange.path) && hang(exchange);
  const relayer = stage.relayer({ ADAPTER_URL: `${hung.url},${stage.adapter.url}` });
  await relayer.ready();
  await relayer.waitFor("the vote", (await request(stage.chain, "waiting")).isClosed);
  expect([...paths]).toEqual(["/ready"]);
  expect(relayer.logs("changed adapter")).toMatchObject([{ adapter: new URL(stage.adapter.url).host }]);
});

test("a key that is no reporter is not ready, warns of its balance, and votes once it is added", async () => {
  const stage = await newStage();
  const { oracle, owner } = stage.chain;
  const { address, privateKey } = roleKey("newcomer");
  const { isClosed } = await request(stage.chain, "waiting");
  const relayer = stage.relayer({ PRIVATE_KEY: privateKey });
  await relayer.waitFor("the problem", async () =>
    (await (await relayer.get("/ready")).text()).includes("is not one of"),
  );
  expect(relayer.logs("low balance")).toMatchObject([{ address, balance: "0.0" }]);
  await owner.sendTransaction({ to: address, value: 10n ** 18n });
  await oracle.connect(owner).setReporters([address], 1);
  await relayer.waitFor("the vote", isClosed);
  await relayer.ready();
});

test("no key or token shows in logs, metrics or routes, even where a server echoes it", async () => {
  const stage = await newStage();
  const { chain, rpc, adapter } = stage;
  const [token, rpcKey, hookKey] = ["adapter-token-123", "rpc-api-key-456", "webhook-key-789"];
  const key = chain.reporter.privateKey;
  await chain.mint("absent", chain.accounts[1]);
  await request(chain, "waiting");
  const hook = stage.own(await startJsonProxy(""));
  hook.intercept = ({ path }) => ({ status: 500, body: path });
  const env = { LOG_LEVEL: "trace", ADAPTER_TOKEN: token, RPC_URL_ETH: `${rpc.url}/v2/${rpcKey}`, PRIVATE_KEY: key };
  const relayer = stage.relayer(env);
  const watchtower = stage.watchtower({
    ...env,
    SNITCH: "true",
    SPEND_LIMIT: "0",
    WEBHOOK_URL: `${hook.url}/${hookKey}`,
  });
  await relayer.waitFor("a vote", () => relayer.logs("voted").length);
  await watchtower.waitFor("a failed post", () => watchtower.logs("posting failed").length);

  adapter.intercept = ({ headers }) => ({
    status: 401,
    body: { error: { name: "Unauthorized", message: `Refused ${headers.authorization}` } },
  });
  await request(chain, "refused");
  await relayer.waitFor("a failed job", async () => (await relayer.json("/failed")).eth.retrying.length);
  rpc.intercept = (exchange) => rpcError(exchange, `Bad project ${rpcKey}`);
  for (const service of [relayer, watchtower]) {
    await service.waitFor("the node's echo", () => service.output().includes("Bad project ***"));
    const replies = ["/metrics", "/ready", "/failed", "/warnings"].map(async (path) =>
      (await service.get(path)).text(),
    );
    const shown = [...(await Promise.all(replies)), service.output()].join();
    const queuePassword = new URL(Object.values(stage.queue.env)[0]).password || [];
    for (const secret of [token, rpcKey, hookKey, key.slice(2), queuePassword].flat())
      expect(shown).not.toContain(secret);
  }
  expect(relayer.output()).toContain("Refused Bearer ***");
});
