import type { TransactionReceipt } from "ethers";
import { tldNode } from "../../core/index.js";
import { startTestAdapter } from "../../test/support/adapter.js";
import { startChainlinkWorld } from "../../test/support/chainlink.js";
import type { Figure } from "../figure.js";

const TARGET_GAS = 390_000n;

const CLAIMS = [
  // It also pays to take the Operator's LINK balance up from zero.
  { tld: "earliest", what: "the first ever, at a new Operator" },
  { tld: "handshake", what: "a new TLD" },
];

function gasOf(receipt: TransactionReceipt | null | undefined): bigint {
  if (receipt?.status !== 1) throw new Error("A step of the claim did not go through.");
  return receipt.gasUsed;
}

/** The stand-in node runs the generated job against the real adapter, Operator and LinkToken. */
export async function run(): Promise<Figure[]> {
  const world = await startChainlinkWorld(CLAIMS.map(({ tld }) => tld));
  const adapter = await startTestAdapter(world.hsd.url);
  const node = await world.startNode(adapter.url);
  try {
    const figures: Figure[] = [];
    for (const [index, { tld, what }] of CLAIMS.entries()) {
      const request = await world.verify(tld);
      const verify = gasOf(request.receipt);
      const fulfil = gasOf((await node.run(request.id)).variables.submit);
      const register = gasOf(await (await world.registrar["register(bytes32)"](tldNode(tld))).wait());
      const total = verify + fulfil + register;
      const [all, ...steps] = [total, verify, fulfil, register].map((gas) => gas.toLocaleString("en-US"));
      figures[index] = {
        what: `Gas for a whole first claim through Chainlink (${what})`,
        measured: `${all} (${steps.join(" + ")})`,
        baseline: "492k (first XNHNS)",
        target: "390,000 or less",
        met: total <= TARGET_GAS,
        gas: Number(total),
      };
      // A claimant's first token costs more than their second.
      await (await world.nftld.connect(world.alice).transferFrom(world.alice, world.owner, tldNode(tld))).wait();
    }
    return figures;
  } finally {
    await node.stop();
    await Promise.all([adapter.stop(), world.stop()]);
  }
}
