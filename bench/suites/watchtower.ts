import { toBeHex } from "ethers";
import { claimResource } from "../../core/index.js";
import { mintAll } from "../../test/support/bulk.js";
import { ALICE } from "../../test/support/claims.js";
import { type Operator, type Stage, startOperator, startStage } from "../../test/support/operator.js";
import type { Figure } from "../figure.js";

const [SMALL, LARGE] = [1_000, 10_000];
const TARGET_RATIO = 11;
const SWEEPS = 5;
const TIMEOUT_MS = 900_000;
/** One TLD in this many has moved, and every sweep must find exactly those. */
const MOVED_EVERY = 100;

const tldAt = (index: number): string => `swept-${index}`;

const tldsUpTo = (count: number): string[] => Array.from({ length: count }, (_, index) => tldAt(index));

/** Every fresh chain has its registry at the same address, so the names serve both. */
function winNames({ hsd, here }: Stage): Promise<number> {
  const records = tldsUpTo(LARGE).map((tld, index) => {
    const namespace = index % MOVED_EVERY === 0 ? "matic" : here.namespace;
    return [tld, claimResource({ ...here, namespace }, ALICE)];
  });
  return hsd.driver.setRecords(Object.fromEntries(records));
}

/** The median time of the sweeps that follow tree commits. Each has a new root, so the adapter's cache is cold. */
async function sweepSeconds(stage: Stage, operator: Operator, count: number): Promise<number> {
  const watchtower = stage.watchtower({
    RPC_URL_ETH: stage.chain.rpcUrl,
    ADAPTER_URL: operator.adapter.url,
    POLL_INTERVAL_MS: "500",
    EXPIRY_WARNING_BLOCKS: "0",
  });
  await watchtower.waitFor("its first sweep", () => watchtower.logs("swept").length, TIMEOUT_MS);
  const times: number[] = [];
  // Both sizes warm up on as many TLDs, or the baseline would be slow for want of compiling.
  const warmUps = LARGE / count;
  for (let round = 0; round < warmUps + SWEEPS; round++) {
    const update = claimResource(stage.here, toBeHex(count + round, 20));
    const height = await stage.hsd.driver.setRecords({ [tldAt(1)]: update });
    const find = () => watchtower.logs("swept").find((sweep) => sweep.height === height);
    const last = await watchtower.waitFor("a sweep", find, TIMEOUT_MS);
    if (last.tlds !== count || last.warnings !== count / MOVED_EVERY)
      throw new Error(`A wrong sweep: ${JSON.stringify(last)}`);
    if (round >= warmUps) times.push(last.seconds);
  }
  await watchtower.stop();
  return times.sort((a, b) => a - b)[Math.floor(SWEEPS / 2)] ?? Number.NaN;
}

export async function run(): Promise<Figure[]> {
  const operator = await startOperator(undefined, { proxied: false });
  const [few, many] = await Promise.all([startStage(operator), startStage(operator)]);
  try {
    await Promise.all([
      winNames(many),
      mintAll(few.chain, tldsUpTo(SMALL), ALICE),
      mintAll(many.chain, tldsUpTo(LARGE), ALICE),
    ]);
    const large = await sweepSeconds(many, operator, LARGE);
    const small = await sweepSeconds(few, operator, SMALL);
    return [
      {
        what: "a watchtower sweep of 10,000 TLDs",
        measured: `${large.toFixed(2)} s, ${(large / small).toFixed(1)}x`,
        baseline: `1,000 TLDs: ${small.toFixed(2)} s`,
        target: `${TARGET_RATIO}x`,
        met: large / small <= TARGET_RATIO,
      },
    ];
  } finally {
    await Promise.all([few.stop(), many.stop()]);
    await operator.stop();
  }
}
