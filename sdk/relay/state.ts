import type { HandshakeRelay } from "../generated/index.js";
import { RelayUnavailableError } from "./errors.js";
import type { RootAtHeight } from "./proof.js";

export interface RelayState {
  tipHeight: number;
  /** Seconds since 1970. */
  tipTime: number;
  /** The root that proofs must be for, once the relay has one. */
  confirmed: RootAtHeight | null;
  /** Whether the tip is too old for the relay to accept proofs. */
  stale: boolean;
}

export async function readRelayState(relay: HandshakeRelay): Promise<RelayState> {
  const { tipHeight, tipTime, root, rootHeight, stale } = await relay.status().catch((cause) => {
    throw new RelayUnavailableError("The Handshake relay could not be read: check the chain's RPC URL.", { cause });
  });
  const confirmed = rootHeight === 0n ? null : { root: root.slice(2), height: Number(rootHeight) };
  return { tipHeight: Number(tipHeight), tipTime: Number(tipTime), confirmed, stale };
}
