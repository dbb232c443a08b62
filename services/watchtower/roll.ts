import { id, type Log } from "ethers";
import { z } from "zod";
import type { Chain } from "../common/chain.js";
import { type Projection, positionOf, positionSchema } from "../common/follower.js";
import { REQUEST_OPENED, readOpened } from "../common/requests.js";

const TRANSFER = id("Transfer(address,address,uint256)");

const ownSnitchSchema = z.object({ node: z.string(), hash: z.string(), block: z.int() });

/** A snitch that names this watchtower's key, and the transaction that opened it. */
export type OwnSnitch = z.output<typeof ownSnitchSchema>;

/** What the watchtower takes from the chain's logs. */
export interface Roll {
  /** The nodes of the tokens that exist. */
  tokens: ReadonlySet<string>;
  snitches: readonly OwnSnitch[];
}

export const storedRollSchema = z.object({
  version: z.literal(1),
  cursor: positionSchema,
  /** Each node with its TLD, or null until that is looked up. */
  tokens: z.array(z.tuple([z.string(), z.string().nullable()])),
  snitches: z.array(ownSnitchSchema),
});

function applyLogs(roll: Roll, logs: Log[], snitch: string | undefined): Roll {
  if (logs.length === 0) return roll;
  const [tokens, snitches] = [new Set(roll.tokens), [...roll.snitches]];
  for (const log of logs) {
    const [topic, , to = "", node = ""] = log.topics;
    if (topic === TRANSFER) {
      tokens[BigInt(to) === 0n ? "delete" : "add"](node);
      continue;
    }
    const { kind, requester, node: snitched } = readOpened(log);
    if (kind === "snitch" && requester === snitch) {
      snitches.push({ node: snitched, hash: log.transactionHash, block: log.blockNumber });
    }
  }
  return { tokens, snitches };
}

/** @param snitch The watchtower's own address, if it snitches. */
export function rollProjection({ deployment, provider }: Chain, snitch: string | undefined): Projection<Roll> {
  const { nftld, oracle } = deployment.contracts;
  return {
    filter: snitch
      ? { address: [nftld, oracle], topics: [[TRANSFER, REQUEST_OPENED]] }
      : { address: nftld, topics: [TRANSFER] },
    apply: (roll, logs) => applyLogs(roll, logs, snitch),
    async start(_head, safeBlock) {
      const at = await positionOf(provider, Math.min(Math.max(0, deployment.startBlock - 1), safeBlock));
      return { at, state: { tokens: new Set(), snitches: [] } };
    },
  };
}
