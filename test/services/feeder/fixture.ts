import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { NETWORKS } from "../../../core/index.js";
import { planRelay } from "../../../deploy/contracts/relay.js";
import { fundedRole, roleKey } from "../../../deploy/devnet/anvil.js";
import { HandshakeRelay__factory } from "../../../sdk/generated/index.js";
import { HsdRpc } from "../../../sdk/hsd/rpc.js";
import { fetchHashes, fetchTipHeight } from "../../../sdk/relay/hsd-headers.js";
import { startChain } from "../../support/chain.js";

export const PATIENT = { timeout: 90_000, interval: 25 };

/** All the contracts, a relay for the node at `hsdUrl` among them, and the settings for its feeder. */
export async function startRelayChain(hsdUrl: string, setup: { namespace?: string; chainId?: number } = {}) {
  const hsd = new HsdRpc({ url: hsdUrl, timeoutMs: 60_000 });
  const plan = await planRelay({ hsd, network: NETWORKS.regtest });
  const chain = await startChain({ ...setup, relayArguments: plan.constructorArguments });
  await fundedRole(chain.provider, "feeder");
  const relay = HandshakeRelay__factory.connect(String(chain.deployment.contracts.relay), chain.owner);
  const dir = mkdtempSync(join(tmpdir(), "xnhns-feeder-"));
  const env = {
    DEPLOYMENTS: join(dir, "deployment.json"),
    HSD_URL: hsdUrl,
    PRIVATE_KEY: roleKey("feeder").privateKey,
    POLL_INTERVAL_MS: "25",
    METRICS_PORT: "0",
    LOG_LEVEL: "silent",
  };
  writeFileSync(env.DEPLOYMENTS, JSON.stringify(chain.deployment));

  /** Waits until the relay's best chain ends in the node's tip. */
  async function level() {
    const height = await fetchTipHeight(hsd);
    const [hash] = await fetchHashes(hsd, height, height);
    const tip = async () => (await relay.queryFilter(relay.filters.TipChanged())).at(-1)?.args.toArray();
    await expect.poll(tip, PATIENT).toEqual([BigInt(height), `0x${hash}`]);
  }

  async function stop() {
    await chain.stop();
    rmSync(dir, { recursive: true, force: true });
  }

  return { ...chain, relay, env, dir, level, stop };
}

export type RelayChain = Awaited<ReturnType<typeof startRelayChain>>;
