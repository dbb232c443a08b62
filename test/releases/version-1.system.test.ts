// Today's CLI, SDK and services, on the contracts that the first release deployed and with what it stored.
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseEther, type Wallet, ZeroHash } from "ethers";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { claimResource } from "../../core/index.js";
import { type Anvil, fundedRole } from "../../deploy/devnet/anvil.js";
import { startRedis } from "../../deploy/devnet/queue.js";
import { openRedis } from "../../runtime/queue/redis.js";
import { AdapterClient, parseDeployment, XnhnsClient } from "../../sdk/index.js";
import { jsonOf } from "../cli/owner/fixture.js";
import { ELSEWHERE, send } from "../sdk/client/fixture.js";
import { runXnhns } from "../support/cli.js";
import { cleanup, type Operator, startOperator } from "../support/operator.js";
import { spawnService } from "../support/service-process.js";
import { alice, bob, deployer, readRelease, replay, reporter, startRepeatableChain } from "./release.js";

const release = readRelease("version-1");
const deployment = parseDeployment(JSON.parse(release.files["deployments/eth.json"]));
const pointing = (owner: Wallet) =>
  claimResource({ namespace: "eth", registry: deployment.contracts.registry }, owner.address);
const { own, stop } = cleanup();
let anvil: Anvil;
let operator: Operator;
let dir: string;
let env: NodeJS.ProcessEnv;

function restoreFiles() {
  const folder = mkdtempSync(join(tmpdir(), "xnhns-release-"));
  own({ stop: () => rmSync(folder, { recursive: true }) });
  mkdirSync(join(folder, "deployments"));
  for (const [path, text] of Object.entries(release.files)) writeFileSync(join(folder, path), text);
  return folder;
}

const xnhns = (key: Wallet, ...args: string[]) =>
  runXnhns([...args, "--json"], { cwd: dir, env: { ...env, PRIVATE_KEY: key.privateKey } });
const clientOf = (key: Wallet) =>
  new XnhnsClient(deployment, key.connect(anvil.provider), {
    adapter: new AdapterClient({ url: operator.adapter.url }),
    pollMs: 50,
  });

beforeAll(async () => {
  [anvil, operator] = await Promise.all([startRepeatableChain().then(own), startOperator(startRedis).then(own)]);
  await replay(anvil, release.blocks);
  const redis = await openRedis(operator.queue.env.REDIS_URL);
  for (const [key, dump] of Object.entries(release.redis)) await redis.restore(key, 0, Buffer.from(dump, "base64"));
  redis.disconnect();
  dir = restoreFiles();
  env = {
    ...operator.queue.env,
    DEPLOYMENTS: join(dir, "deployments/eth.json"),
    RPC_URL_ETH: anvil.rpcUrl,
    ADAPTER_URL: operator.adapter.url,
    POLL_INTERVAL_MS: "50",
  };
  const names = ["waiting", "voted", "proven", "passed", "sold"];
  await operator.hsd.driver.setRecords({
    minted: ELSEWHERE,
    ...Object.fromEntries(names.map((tld) => [tld, pointing(alice)])),
  });
});
afterAll(stop);

test("deploy knows its file and journal, sends nothing, and writes the same record", async () => {
  expect(jsonOf(await xnhns(deployer, "deploy", "eth.deploy.json", "--yes"))).toEqual(deployment);
  expect(await anvil.provider.getBlockNumber()).toBe(release.blocks.length);
  for (const [path, text] of Object.entries(release.files)) expect(readFileSync(join(dir, path), "utf8")).toBe(text);
  expect(existsSync(join(dir, "deployments/eth.explorer"))).toBe(false);
});

test("chainlink says what the release's reporter contracts lack, before it writes anything", async () => {
  const { address } = reporter;
  const run = (listed: object, ...flags: string[]) => {
    writeFileSync(join(dir, "listed.json"), JSON.stringify({ ...deployment, reporters: [{ address, ...listed }] }));
    return runXnhns(["chainlink", "--deployment", "listed.json", ...flags], { cwd: dir, env });
  };
  const cre = { type: "cre", forwarder: address, workflowId: ZeroHash, workflowOwner: address };
  const refused = await run(cre, "--cre-adapter-url", "https://adapter.example.com", "--cre-chain", "anvil-devnet");
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("version 1, whose CREReporter cannot") });
  expect(existsSync(join(dir, "chainlink"))).toBe(false);
  const direct = await run({ type: "chainlink", operator: address, link: address, jobId: randomUUID(), payment: "1" });
  expect(direct).toMatchObject({ code: 0, stderr: expect.stringMatching(/are version 1, .* needs askAgain/) });
});

test("deploy adds none of today's contracts to one that the release left unfinished", async () => {
  const unfinished = await startRepeatableChain();
  onTestFinished(() => unfinished.stop());
  await replay(unfinished, release.blocks.slice(0, 4));
  const settings = { RPC_URL_ETH: unfinished.rpcUrl, HSD_URL: operator.hsd.url, PRIVATE_KEY: deployer.privateKey };
  const outcome = await runXnhns(["deploy", "eth.deploy.json", "--yes"], { cwd: restoreFiles(), env: settings });
  expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining("begun with version 1 of the contracts") });
  expect(await unfinished.provider.getBlockNumber()).toBe(4);
});

test("the relayer and the watchtower go on from their stored state", async () => {
  const relayer = own(spawnService("relayer", { ...env, PRIVATE_KEY: reporter.privateKey }));
  const { transactions, token } = jsonOf(await xnhns(alice, "claim", "waiting", "--yes"));
  expect([transactions.length, token.deposit]).toEqual([1, String(parseEther("0.1"))]);

  const observer = own(spawnService("watchtower", env));
  await observer.waitFor("a warning", async () => (await observer.json("/warnings")).eth?.[0]?.tld === "minted");
  for (const service of [relayer, observer]) expect(service.output()).not.toMatch(/rebuilding|unknown format/);
  await observer.stop();
});

test("the watchtower snitches and collects", async () => {
  const { privateKey } = await fundedRole(anvil.provider, "watchtower");
  const watchtower = own(
    spawnService("watchtower", { ...env, SNITCH: "true", SPEND_LIMIT: "1", PRIVATE_KEY: privateKey }),
  );
  await watchtower.waitFor("its reward", () => watchtower.logs("Collected 0.15 ETH.").length);
  await watchtower.stop();
});

test("the CLI claims, snitches and unregisters, and first says what these contracts lack", async () => {
  const claimed = await xnhns(alice, "claim", "voted", "--yes");
  expect(jsonOf(claimed).token.holder).toBe(alice.address);
  expect(claimed.stderr.split("Sent ")[0]).toContain("These contracts are of version 1");
  expect(jsonOf(await xnhns(alice, "deposit", "voted", "0.1", "--yes")).token.deposit).toBe(String(parseEther("0.2")));
  expect(
    jsonOf(await xnhns(alice, "list"))
      .tokens.map(({ tld }) => tld)
      .sort(),
  ).toEqual(["voted", "waiting"]);

  await operator.hsd.driver.setRecords({ voted: ELSEWHERE });
  expect(jsonOf(await xnhns(bob, "snitch", "voted", "--yes")).outcome).toBe("gone");
  jsonOf(await xnhns(alice, "unregister", "waiting", "--yes"));
  expect(jsonOf(await xnhns(alice, "status", "waiting")).token).toBeNull();
});

test("the SDK warns of what ends names there, and refuses a clean start", async () => {
  const [hers, his] = [clientOf(alice), clientOf(bob)];
  expect((await hers.terms()).version).toBe(1);
  expect((await hers.claims.next("waiting")).message).not.toContain("ends every name");
  await hers.claims.run("passed");
  await send(hers.tokens.prepareTransfer("passed", bob.address));
  expect(await his.claims.next("passed", { startClean: true })).toMatchObject({ reason: "old_contracts" });
  await send(his.tokens.prepareUnregister("passed"));
  expect((await hers.claims.next("passed")).message).toContain("ends every name");
});

test("the SDK sells a name, and sets and reads its records", async () => {
  const [hers, his] = [clientOf(alice), clientOf(bob)];
  await hers.claims.run("sold", { registrar: "high-value" });
  await send(hers.sales.prepareOpen("sold", [parseEther("0.01")]));
  expect(await hers.sales.pricedBy()).toBe("ascii");
  expect((await his.subdomains.quote("é.sold", 365 * 86_400)).warning).toContain("can answer for the Unicode form");
  const order = await his.subdomains.order("bob.sold", 365 * 86_400);
  await send(his.subdomains.prepare(order));
  await anvil.provider.send("anvil_mine", [2, 60]);
  await send(his.subdomains.prepare(order));
  await send(his.records.prepareUpdate("bob.sold", { texts: { url: "https://example.com" } }));
  expect(await hers.records.read("bob.sold")).toMatchObject({ texts: { url: "https://example.com" } });
});

test("the feeder feeds its relay, which takes claims and snitches by proof", async () => {
  // The relay refuses headers from its own future.
  await anvil.provider.send("evm_mine", [Math.floor(Date.now() / 1000) + 3600]);
  const { privateKey } = await fundedRole(anvil.provider, "feeder");
  own(spawnService("feeder", { ...env, HSD_URL: operator.hsd.url, PRIVATE_KEY: privateKey }));
  expect((await clientOf(alice).claims.run("proven", { proof: true })).receipts).toHaveLength(1);
  await operator.hsd.driver.setRecords({ proven: ELSEWHERE });
  expect((await clientOf(bob).snitches.run("proven", { proof: true })).outcome).toBe("gone");
});
