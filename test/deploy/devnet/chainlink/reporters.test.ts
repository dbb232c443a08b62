import { parseEther, Wallet } from "ethers";
import { expect, onTestFinished, test, vi } from "vitest";
import { claimResource, tldNode } from "../../../../core/index.js";
import { HNSRegistrar__factory, NFTLD__factory, XNHNSOracle__factory } from "../../../../sdk/generated/index.js";
import { startTestDevnet } from "../../../support/devnet.js";

const VALUE = { value: parseEther("0.1") };
const NODE = tldNode("roaming");

test.each(["chainlink", "cre"] as const)("--reporter %s claims and snitches on both chains", async (reporter) => {
  const devnet = await startTestDevnet({ reporter });
  onTestFinished(devnet.stop);
  const [owner, snitch] = devnet.info.accounts;
  const chains = devnet.chains.map(({ provider, deployment }) => {
    const { contracts, namespace, reporters } = deployment;
    expect(reporters.map(({ type }) => type)).toEqual([reporter]);
    const oracle = XNHNSOracle__factory.connect(contracts.oracle, provider);
    const as = ({ privateKey }) => HNSRegistrar__factory.connect(contracts.registrar, new Wallet(privateKey, provider));
    async function answered(sending) {
      await (await sending).wait();
      const requestId = await oracle.requestCount();
      await vi.waitUntil(async () => !(await oracle.isOpen(NODE, requestId)), 60_000);
    }
    const resource = claimResource({ namespace, registry: contracts.registry }, owner.address);
    return { as, answered, resource, nftld: NFTLD__factory.connect(contracts.nftld, provider) };
  });

  await devnet.hsd.driver.setRecords({ roaming: chains[0].resource });
  for (const [index, { as, answered, nftld }] of chains.entries()) {
    await answered(as(owner).verify("roaming", VALUE));
    await (await as(owner)["register(bytes32)"](NODE)).wait();
    await answered(as(snitch).snitchOn("roaming", VALUE));
    expect(await nftld.ownerOf(NODE)).toBe(owner.address);

    await devnet.hsd.driver.setRecords({ roaming: chains[1 - index].resource });
    await answered(as(snitch).snitchOn("roaming", VALUE));
    expect(await nftld.exists(NODE)).toBe(false);
  }
});
