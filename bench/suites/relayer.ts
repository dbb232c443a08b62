import { claimResource } from "../../core/index.js";
import { audit, type Case, closedCount, open, publish } from "../../test/faults/workload.js";
import { ALICE } from "../../test/support/claims.js";
import { type Operator, type Stage, startOperator, startStage } from "../../test/support/operator.js";
import type { Figure } from "../figure.js";

const REQUESTS = 1_000;
const TARGET_BLOCKS = 5;
const TARGET_GAS = 35_000;
/** Ethereum's, and that of the common rollups. */
const BLOCK_SECONDS = [12, 2];

interface Burst {
  closed: number;
  /** From the block that holds the requests, and so confirms them, to the one with the last vote. */
  blocks: number;
  gasEach: number;
}

function casesFor({ here }: Stage): Case[] {
  const resource = claimResource(here, ALICE);
  return Array.from({ length: REQUESTS }, (_, index) => {
    return { tld: `burst-${index}`, kind: "verify", status: "owned", owner: ALICE, resource };
  });
}

/** Opens every request in one block, before a relayer with default settings. Blocks hold 30M gas. */
async function burst(stage: Stage, operator: Operator, blockSeconds: number, batchSize?: number): Promise<Burst> {
  const { provider, oracle, rpcUrl } = stage.chain;
  const direct = { RPC_URL_ETH: rpcUrl, ADAPTER_URL: operator.adapter.url };
  const relayer = stage.relayer({ ...direct, POLL_INTERVAL_MS: "", BATCH_SIZE: String(batchSize ?? "") });
  await relayer.ready();
  const cases = casesFor(stage);
  const opened = await open(stage, cases, { automine: false });
  await provider.send("evm_setIntervalMining", [blockSeconds]);

  // The baseline would take a thousand blocks, so it is stopped at the target.
  const done = async (): Promise<boolean> =>
    batchSize
      ? (await provider.getBlockNumber()) >= opened + TARGET_BLOCKS
      : (await relayer.metric("votes_total", "Counted")) >= REQUESTS;
  await relayer.waitFor("the votes", done, 600_000);
  await provider.send("evm_setIntervalMining", [0]);
  await relayer.stop();
  if (!batchSize) await audit(stage, cases, 1);

  const votes = await oracle.queryFilter(oracle.filters.Voted());
  const hashes = new Set(votes.map(({ transactionHash }) => transactionHash));
  const receipts = await Promise.all([...hashes].map((hash) => provider.getTransactionReceipt(hash)));
  const gas = receipts.reduce((sum, receipt) => sum + Number(receipt?.gasUsed), 0);
  const closed = await closedCount(stage, 1);
  return { closed, blocks: (votes.at(-1)?.blockNumber ?? opened) - opened, gasEach: Math.round(gas / closed) };
}

export async function run(): Promise<Figure[]> {
  const operator = await startOperator(undefined, { proxied: false });
  async function onStage<Value>(work: (stage: Stage) => Promise<Value>): Promise<Value> {
    const stage = await startStage(operator);
    return work(stage).finally(stage.stop);
  }
  const figures: Figure[] = [];
  try {
    await onStage((stage) => publish(stage, casesFor(stage)));
    const baseline = await onStage((stage) => burst(stage, operator, Math.min(...BLOCK_SECONDS), 1));
    let gasEach = 0;
    for (const seconds of BLOCK_SECONDS) {
      const measured = await onStage((stage) => burst(stage, operator, seconds));
      gasEach = Math.max(gasEach, measured.gasEach);
      figures.push({
        what: `1,000 requests opened at once, closed after (${seconds} s blocks, ${operator.queue.kind})`,
        measured: `${measured.blocks} blocks`,
        baseline: `one vote a transaction: ${baseline.closed} closed in ${TARGET_BLOCKS} blocks of 2 s`,
        target: `${TARGET_BLOCKS} blocks`,
        met: measured.blocks <= TARGET_BLOCKS,
      });
    }
    figures.push({
      what: "gas to close each of them, with one reporter",
      measured: gasEach.toLocaleString("en-US"),
      baseline: `one vote a transaction: ${baseline.gasEach.toLocaleString("en-US")}`,
      target: TARGET_GAS.toLocaleString("en-US"),
      met: gasEach <= TARGET_GAS,
    });
  } finally {
    await operator.stop();
  }
  return figures;
}
