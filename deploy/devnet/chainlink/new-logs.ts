import type { Filter, Log, Provider } from "ethers";

export const POLL_INTERVAL_MS = 100;

/** Returns a function that gives the logs confirmed since its last call. A devnet chain has no reorgs to follow. */
export function newLogs(provider: Provider, filter: Filter, confirmations: number): () => Promise<Log[]> {
  let fromBlock = 0;
  return async () => {
    const toBlock = (await provider.getBlockNumber()) - Math.max(confirmations, 1) + 1;
    if (toBlock < fromBlock) return [];
    const logs = await provider.getLogs({ ...filter, fromBlock, toBlock });
    fromBlock = toBlock + 1;
    return logs;
  };
}
