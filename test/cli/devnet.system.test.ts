import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { startPart } from "../../deploy/devnet/part.js";
import { binPath } from "../../runtime/process/package-root.js";
import { parseAnchors, Resolver } from "../../sdk/dns/index.js";
import { runXnhns } from "../support/cli.js";
import { PATIENT } from "../support/dns.js";
import { descendantsOf, stillAlive } from "../support/processes.js";
import { until } from "../support/service-process.js";

function launch(args: string[], env = {}) {
  const home = mkdtempSync(join(tmpdir(), "xnhns-cli-devnet-"));
  const dir = join(home, "my devnet, 1");
  const devnet = startPart("the devnet", process.execPath, [binPath, "devnet", "--dir", dir, ...args], { env });
  onTestFinished(async () => {
    await devnet.stop();
    rmSync(home, { recursive: true });
  });
  const prints = (text: string) => devnet.until((output) => output.includes(text));
  return { ...devnet, dir, prints, info: () => JSON.parse(readFileSync(join(dir, "devnet.json"), "utf8")) };
}

describe("xnhns devnet", () => {
  it("runs every part, bridges a sample, takes records, and stops them all on SIGINT", async () => {
    const devnet = launch(["--sample"]);
    await devnet.prints('Minted the NFTLD for "sample"');
    const { chains, webUrl, accounts, hsdUrl, adapterUrl } = devnet.info();
    expect(chains.map(({ namespace }) => namespace)).toEqual(["eth", "matic"]);
    for (const { rpcUrl, graphUrl, fund, contracts } of chains) {
      for (const url of [rpcUrl, graphUrl, webUrl, hsdUrl, adapterUrl]) expect(new URL(url).hostname).toBe("127.0.0.1");
      const { registry, nftld, oracle, registrar, timeLockedRegistrar, highValueRegistrar, resolver, relay } =
        contracts;
      const addresses = [
        fund,
        registry,
        nftld,
        oracle,
        registrar,
        timeLockedRegistrar,
        highValueRegistrar,
        resolver,
        relay,
      ];
      expect(new Set(addresses.filter((address) => /^0x[0-9a-f]{40}$/i.test(address))).size).toBe(9);
    }
    expect((await fetch(webUrl)).status).toBe(200);

    const xnhns = (...args: string[]) => runXnhns([...args, "--dir", devnet.dir]);
    const records = [
      { type: "NS", ns: `${chains[1].contracts.registry}._matic.` },
      { type: "TXT", txt: [`xnhns=${accounts[1].address}`] },
    ];
    expect((await xnhns("devnet", "set", " Other/ ", JSON.stringify({ records }))).stdout).toContain("provable");
    const checked = await xnhns("check", "other", "--namespace", "matic", "--json");
    expect(JSON.parse(checked.stdout)).toMatchObject({ status: "owned", owner: accounts[1].address });
    const gateway = devnet.info().gatewayDns;
    const anchors = parseAnchors((await xnhns("gateway", "--ds", "other")).stdout);
    const soa = await new Resolver({ ...PATIENT, servers: [gateway], anchors }).resolve("other", "SOA");
    expect(soa, soa.message).toMatchObject({ security: "secure", outcome: "answer" });
    expect((await xnhns("devnet", "set", "other", "{")).stderr).toContain("not JSON");
    expect(await xnhns("devnet", "set", "other", '{"records":[{"type":"MX"}]}')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("hsd refused"),
    });
    expect((await xnhns("devnet")).stderr).toContain("A devnet already runs in");
    expect(devnet.info().pid).toBe(devnet.pid);

    const parts = descendantsOf(devnet.pid);
    expect(parts.length).toBeGreaterThanOrEqual(10);
    process.kill(Number(devnet.pid), "SIGINT");
    expect(await devnet.exited).not.toContain("error");
    await expect.poll(() => stillAlive(parts), { timeout: 20_000 }).toEqual([]);
    expect(existsSync(join(devnet.dir, "devnet.json"))).toBe(false);
    expect((await xnhns("devnet", "set", "other", '{"records":[]}')).stderr).toContain("No devnet is running");
  });

  it("leaves nothing running when it is stopped while starting", async () => {
    const devnet = launch(["--no-graph"]);
    const parts = await until("three parts", () => descendantsOf(devnet.pid).length >= 3 && descendantsOf(devnet.pid));
    await devnet.stop();
    expect(await devnet.exited).not.toContain("ready");
    await expect.poll(() => stillAlive(parts), { timeout: 20_000 }).toEqual([]);
  });

  it("leaves nothing running even after SIGKILL", async () => {
    const devnet = launch(["--no-graph"]);
    await devnet.prints("The devnet is ready");
    const parts = descendantsOf(devnet.pid);
    expect(parts.filter(({ command }) => command.includes("anvil"))).toHaveLength(2);
    process.kill(Number(devnet.pid), "SIGKILL");
    await expect.poll(() => stillAlive(parts), { timeout: 20_000 }).toEqual([]);
    expect((await runXnhns(["devnet", "set", "a", '{"records":[]}', "--dir", devnet.dir])).code).toBe(3);
  });

  it("uses PostgreSQL where it finds no Redis, and stops with the cause when a part dies", async () => {
    const PATH = mkdtempSync(join(tmpdir(), "xnhns-path-"));
    onTestFinished(() => rmSync(PATH, { recursive: true }));
    for (const tool of ["id", "chown"]) {
      symlinkSync(execFileSync("sh", ["-c", `command -v ${tool}`], { encoding: "utf8" }).trim(), join(PATH, tool));
    }
    const devnet = launch(["--no-graph", "--sample"], { PATH });
    await devnet.prints("Minted the NFTLD");
    const parts = descendantsOf(devnet.pid);
    process.kill(parts.find(({ command }) => command.endsWith(" adapter")).pid, "SIGKILL");
    expect(await devnet.exited).toMatch(/Queue +postgres[\s\S]*error: the adapter stopped by itself/);
    await expect.poll(() => stillAlive(parts), { timeout: 20_000 }).toEqual([]);
  });
});
