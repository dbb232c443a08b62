import { keccak256 } from "../handshake/hashes.js";
import { quote } from "./quote.js";
import { InvalidNameError } from "./tld.js";

export const ZERO_ADDRESS = "0x0000000000000000000000000000000000000000";

/** The EIP-55 form of 40 hex digits. */
export function checksumAddress(digits: string): string {
  const lower = digits.toLowerCase();
  const hash = keccak256(lower);
  let address = "0x";
  for (let i = 0; i < lower.length; i++) {
    const upper = (hash[i >> 1] ?? 0) & (i % 2 === 0 ? 0x80 : 0x08);
    address += upper ? lower.charAt(i).toUpperCase() : lower.charAt(i);
  }
  return address;
}

/** Reads an address that is not zero. Digits in mixed case must pass EIP-55. */
export function readAddress(text: string): { address: string } | { fault: string } {
  if (!/^0x/i.test(text)) return { fault: "does not start with 0x" };
  const digits = text.slice(2);
  if (/[^0-9a-f]/i.test(digits)) return { fault: "has a character that is not a hex digit" };
  if (digits.length !== 40) return { fault: `has ${digits.length} hex digits, not 40` };
  const address = checksumAddress(digits);
  if (address === ZERO_ADDRESS) return { fault: "is the zero address" };
  const mixedCase = /[a-f]/.test(digits) && /[A-F]/.test(digits);
  return mixedCase && address !== `0x${digits}` ? { fault: "fails its EIP-55 checksum" } : { address };
}

/** The EIP-55 form of an address as people type it. */
export function normalizeAddress(input: string): string {
  const read = readAddress(input.trim());
  if ("fault" in read) throw new InvalidNameError(`The address ${quote(input)} ${read.fault}.`);
  return read.address;
}
