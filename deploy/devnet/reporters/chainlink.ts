import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseEther } from "ethers";
import { LinkToken__factory, Operator__factory } from "../../../sdk/generated/index.js";
import { renderBridge, writeChainlinkFiles } from "../../chainlink/job.js";
import { deployArtifact } from "../../contracts/deploy-artifact.js";
import { fundedRole, roleKey } from "../anvil.js";
import type { DevnetChain } from "../chain.js";
import { fileLogger } from "../chainlink/log-file.js";
import { type NodeStandInOptions, startNodeStandIn } from "../chainlink/node-stand-in.js";
import type { ReporterSetup } from "./setup.js";

const NODE_ROLE = "chainlink node";
const LINK_FUNDS = parseEther("1000000");

/** Gives the chain's `ChainlinkReporter` LINK, and returns the chain as the node sees it. */
export async function fundChainlink(chain: DevnetChain): Promise<NodeStandInOptions["chains"][number]> {
  const { chainId, provider, deployment, owner } = chain;
  for (const reporter of deployment.reporters) {
    if (reporter.type !== "chainlink") continue;
    await (await LinkToken__factory.connect(reporter.link, owner).mint(reporter.address, LINK_FUNDS)).wait();
  }
  return { chainId, provider, key: roleKey(NODE_ROLE).connect(provider) };
}

/** Chainlink's own LinkToken and Operator on each chain, and one stand-in node that runs the generated jobs. */
export const chainlinkSetup: ReporterSetup = {
  async prepare(owner, { provider }) {
    const link = await deployArtifact(owner, "LinkToken");
    await (await LinkToken__factory.connect(link, owner).grantMintRole(owner)).wait();
    const operator = await deployArtifact(owner, "Operator", link, owner.address);
    const key = await fundedRole(provider, NODE_ROLE);
    await (await Operator__factory.connect(operator, owner).setAuthorizedSenders([key])).wait();
    return [{ type: "chainlink", link, operator, jobId: randomUUID(), payment: "0.1" }];
  },
  async start({ dir, chains, adapterUrl }) {
    const jobs = chains
      .flatMap(({ deployment }) => writeChainlinkFiles(deployment, join(dir, "chainlink"), { adapterUrl }))
      .filter((path) => /\d\.toml$/.test(path));
    return startNodeStandIn({
      jobs: jobs.map((path) => readFileSync(path, "utf8")),
      bridges: [renderBridge({ adapterUrl })],
      chains: await Promise.all(chains.map(fundChainlink)),
      logger: fileLogger(dir, "chainlink-node-stand-in"),
    });
  },
};
