import { ByteReader, DecodeError, toHex } from "./bytes.js";
import { blake2b256, blake2b512, sha3 } from "./hashes.js";

export const HEADER_SIZE = 236;

/** Hashes are hex with no `0x`. A header holds no height: whoever follows the chain counts it. */
export interface Header {
  hash: string;
  prevHash: string;
  treeRoot: string;
  /** Seconds since 1970. */
  time: number;
  /** The target, in compact form. */
  bits: number;
}

function xor(a: Uint8Array, b: Uint8Array): Uint8Array {
  return a.map((byte, i) => byte ^ (b[i] ?? 0));
}

/** Reads a header and computes its hash, which is also its proof of work. */
export function decodeHeader(raw: Uint8Array): Header {
  if (raw.length !== HEADER_SIZE) throw new DecodeError(`a header is ${HEADER_SIZE} bytes, not ${raw.length}`);
  const prevHash = raw.subarray(12, 44);
  const treeRoot = raw.subarray(44, 76);
  const mask = raw.subarray(204);

  const pad = xor(prevHash, treeRoot);
  const commitment = blake2b256(blake2b256(raw.subarray(76, 204)), blake2b256(prevHash, mask));
  const preheader = [raw.subarray(0, 12), pad.subarray(0, 20), prevHash, treeRoot, commitment];
  const share = blake2b256(blake2b512(...preheader), pad, sha3(...preheader, pad.subarray(0, 8)));

  return {
    hash: toHex(xor(share, mask)),
    prevHash: toHex(prevHash),
    treeRoot: toHex(treeRoot),
    time: new ByteReader(raw, 4).uintLE(8, "the time"),
    bits: new ByteReader(raw, 200).uintLE(4, "the target"),
  };
}
