import { sha3 } from "./hashes.js";

const NEVER_REGISTERED = new Set(["example", "invalid", "local", "localhost", "test"]);

/** Why Handshake's consensus refuses `name`, or `undefined` if it is a valid name. */
export function nameFault(name: string): string | undefined {
  if (name === "") return "it is empty";
  if (/[^a-z0-9_-]/.test(name)) return "only a-z, 0-9, _ and - are allowed";
  if (name.length > 63) return `it has ${name.length} characters, and the most is 63`;
  if (/^[_-]|[_-]$/.test(name)) return "it starts or ends with - or _";
  return NEVER_REGISTERED.has(name) ? "Handshake never lets anyone register it" : undefined;
}

/** A name's key in the Urkel tree. */
export function nameKey(name: string): Uint8Array {
  return sha3(name);
}
