import { isError, type Provider, toBeHex } from "ethers";
import { ANCESTORS_NEEDED } from "../../core/handshake/chain.js";
import type { Checkpoint, Network } from "../../core/handshake/network.js";
import { BadEvidenceError, NodeBehindError } from "../../sdk/hsd/errors.js";
import type { HsdRpc } from "../../sdk/hsd/rpc.js";
import { fetchHashes, fetchRawHeaders, fetchTipHeight } from "../../sdk/relay/hsd-headers.js";

const MEDIAN_TIME_SPAN = 11;
const MAX_TIP_AGE_SECONDS = 3 * 60 * 60;
/** A day of blocks. A relay whose checkpoint is reorganized away never moves again. */
const CHECKPOINT_DEPTH = 144;

// With no rounds and nothing else set, BLAKE2b's compression returns its initialization vector.
const BLAKE2_PROBE = { to: toBeHex(9, 20), data: `0x${"00".repeat(213)}` };
const BLAKE2_IV_START = "0x08c9bcf367e6096a3ba7ca8485ae67bb";

/** Whether the chain has the BLAKE2 precompile (EIP-152). It throws if the node did not say. */
export async function hasBlake2Precompile(provider: Provider): Promise<boolean> {
  try {
    return (await provider.call(BLAKE2_PROBE)).startsWith(BLAKE2_IV_START);
  } catch (error) {
    // ethers reports every refused call as a revert, rate limits included, so go by the node's own words.
    if (isError(error, "CALL_EXCEPTION") && /revert|precompile/i.test(error.info?.error?.message ?? "")) return false;
    throw error;
  }
}

export interface RelayOptions {
  hsd: HsdRpc;
  network: Network;
  /** Unless given, the node's block of a day ago (its tip on regtest and simnet): every later one costs gas. */
  checkpoint?: Checkpoint | undefined;
  /** The network's default unless given. Keep it equal to the adapters' `HSD_CONFIRMATIONS`. */
  confirmations?: number | undefined;
}

export interface RelayPlan {
  /** The block that the relay will trust. Show it, so that it can be compared with another source. */
  checkpoint: Checkpoint;
  /** The arguments of `HandshakeRelay`'s constructor. With no submitters, anyone may submit. */
  constructorArguments(oracle: string, submitters: string[]): Promise<unknown[]>;
}

/** The height of the header that a relay with this checkpoint starts from. */
export function firstRelayHeight(network: Network, checkpointHeight: number): number {
  return Math.max(0, checkpointHeight + 1 - (network.retargets ? ANCESTORS_NEEDED : MEDIAN_TIME_SPAN));
}

/** The arguments of `HandshakeRelay`'s constructor. `firstHeader` is the raw header at `firstRelayHeight`, in hex. */
export function relayArguments(
  { network, confirmations = network.confirmations }: Pick<RelayOptions, "network" | "confirmations">,
  { height, hash, firstHeader }: Checkpoint & { firstHeader: string },
  oracle: string,
  submitters: string[],
): unknown[] {
  const { easiestBits, retargets, resetsTarget, treeInterval, renewalWindow, claimPeriod } = network;
  return [
    { easiestBits, retargets, resetsTarget, treeInterval, renewalWindow, claimPeriod },
    { height, hash: `0x${hash}`, firstHeader: `0x${firstHeader}` },
    confirmations,
    network.local ? 0 : MAX_TIP_AGE_SECONDS,
    oracle,
    submitters,
  ];
}

/** Reads from hsd what a new relay starts from, and checks that it leads to the checkpoint. */
export async function planRelay(options: RelayOptions): Promise<RelayPlan> {
  const { hsd, network } = options;
  const tip = await fetchTipHeight(hsd);
  const trusted = options.checkpoint ?? network.checkpoint;
  if (tip < trusted.height) {
    throw new NodeBehindError(`${hsd.label} is at height ${tip}, below the checkpoint (${trusted.height}).`);
  }
  const height = options.checkpoint?.height ?? Math.max(trusted.height, network.local ? tip : tip - CHECKPOINT_DEPTH);
  const hashes = await fetchHashes(hsd, firstRelayHeight(network, height), height);
  const [atTrusted] =
    height === trusted.height ? hashes.slice(-1) : await fetchHashes(hsd, trusted.height, trusted.height);
  const [firstHeader] = await fetchRawHeaders(hsd, hashes);
  const hash = hashes.at(-1);
  if (atTrusted !== trusted.hash || !hash || !firstHeader) {
    throw new BadEvidenceError(
      `${hsd.label} has another block at height ${trusted.height}: the network (${network.name}) or the checkpoint is wrong.`,
    );
  }
  return {
    checkpoint: { height, hash },
    constructorArguments: async (oracle, submitters) =>
      relayArguments(options, { height, hash, firstHeader }, oracle, submitters),
  };
}
