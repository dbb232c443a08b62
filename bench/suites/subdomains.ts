import { parseEther } from "ethers";
import { SubdomainFactory__factory } from "../../sdk/generated/index.js";
import { startChain, type TestChain } from "../../test/support/chain.js";
import type { Figure } from "../figure.js";

const TARGET_GAS = 500_000n;

async function open(chain: TestChain, what: string, tld: string, priceCount: number): Promise<Figure> {
  const node = await chain.mint(tld, chain.owner);
  const factory = SubdomainFactory__factory.connect(chain.deployment.contracts.subdomainFactory, chain.owner);
  const prices = Array.from({ length: priceCount }, (_, tier) => parseEther("1") / BigInt(tier + 1));
  const receipt = await (await factory.open(node, prices)).wait();
  if (!receipt) throw new Error(`Opening a subdomain registrar for "${tld}" left no receipt.`);
  return {
    what: `Gas to open a subdomain registrar (${what})`,
    measured: receipt.gasUsed.toLocaleString("en-US"),
    baseline: "4.6M (first XNHNS)",
    target: "500,000 or less",
    met: receipt.gasUsed <= TARGET_GAS,
    gas: Number(receipt.gasUsed),
  };
}

export async function run(): Promise<Figure[]> {
  const chain = await startChain();
  try {
    return [
      await open(chain, "5 prices", "acme", 5),
      await open(chain, "16 prices, 63-letter TLD: the most", "a".repeat(63), 16),
    ];
  } finally {
    await chain.stop();
  }
}
