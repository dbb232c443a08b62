import { parseEther, ZeroHash } from "ethers";
import { tldNode } from "../../core/index.js";
import { YEAR } from "../../sdk/client/units.js";
import {
  SubdomainFactory__factory,
  SubdomainRegistrar__factory,
  XNHNSRegistry__factory,
} from "../../sdk/generated/index.js";
import { startChain, type TestChain } from "../../test/support/chain.js";
import { type Figure, formatGas, gasUsed } from "../figure.js";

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

/** Both transactions of a purchase under `acme`, by an account that has no other name there. */
async function buyingGas({ deployment, provider, accounts }: TestChain, label: string, buyer: number): Promise<number> {
  const registry = XNHNSRegistry__factory.connect(deployment.contracts.registry, provider);
  const sales = SubdomainRegistrar__factory.connect(await registry.registrarOf(tldNode("acme")), accounts[buyer]);
  const order = [label, accounts[buyer].address, YEAR, ZeroHash] as const;
  const committing = await gasUsed(sales.commit(await sales.makeCommitment(...order)));
  await provider.send("anvil_mine", [2, 60]);
  const value = await sales.priceOf(label, YEAR);
  return committing + (await gasUsed(sales.register(...order, value, { value })));
}

async function buy(chain: TestChain): Promise<Figure[]> {
  // The first sale also fills the holder's empty credit.
  await buyingGas(chain, "first", 0);
  const [ascii, punycode] = [await buyingGas(chain, "alice", 1), await buyingGas(chain, "xn--ls8h", 2)];
  const figure = (what: string, gas: number, baseline: string): Figure => {
    return { what: `Gas to buy ${what}`, measured: formatGas(gas), baseline, target: "none", met: true, gas };
  };
  return [figure("an ASCII name", ascii, "none"), figure("an emoji, with its twin", punycode, formatGas(ascii))];
}

export async function run(): Promise<Figure[]> {
  const chain = await startChain();
  try {
    return [
      await open(chain, "5 prices", "acme", 5),
      await open(chain, "16 prices, 63-letter TLD: the most", "a".repeat(63), 16),
      ...(await buy(chain)),
    ];
  } finally {
    await chain.stop();
  }
}
