import type { Header } from "./header.js";

/** Expands a compact target. One that is negative or past 256 bits gives 0, which no hash meets. */
export function targetFromBits(bits: number): bigint {
  if (bits & 0x800000) return 0n;
  const target = BigInt(bits & 0x7fffff) << BigInt(8 * ((bits >>> 24) - 3));
  return target >> 256n === 0n ? target : 0n;
}

export function bitsFromTarget(target: bigint): number {
  if (target === 0n) return 0;
  // One spare bit, since the mantissa's top bit is its sign.
  const size = Math.ceil((target.toString(2).length + 1) / 8);
  return size * 2 ** 24 + Number(target >> BigInt(8 * (size - 3)));
}

/** The expected number of hashes behind a block with this target. */
export function workFromBits(bits: number): bigint {
  const target = targetFromBits(bits);
  return target === 0n ? 0n : (1n << 256n) / (target + 1n);
}

export function meetsTarget({ hash, bits }: Header): boolean {
  const target = targetFromBits(bits);
  return target > 0n && BigInt(`0x${hash}`) <= target;
}
