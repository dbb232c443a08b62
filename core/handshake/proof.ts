import { equalBytes, fromHex } from "./bytes.js";
import { blake2b256 } from "./hashes.js";

const KEY_BITS = 256;
const MAX_VALUE_SIZE = 0xffff;
const LEAF = Uint8Array.of(0);
const NODE = Uint8Array.of(1);

export class InvalidProofError extends Error {
  override readonly name = "InvalidProofError";
}

/** An Urkel proof as hsd's `getnameproof` writes it: hex with no `0x`, and prefixes as strings of `0` and `1`. */
export type UrkelProof = {
  depth: number;
  /** From the root down. */
  nodes: [prefix: string, sibling: string][];
} & (
  | { type: "TYPE_DEADEND" }
  | { type: "TYPE_SHORT"; prefix: string; left: string; right: string }
  | { type: "TYPE_COLLISION"; key: string; hash: string }
  | { type: "TYPE_EXISTS"; value: string }
);

const HASH = /^[0-9a-f]{64}$/;
const PREFIX = /^[01]{0,256}$/;
const VALUE = /^(?:[0-9a-f]{2})*$/;

function field(value: unknown, pattern: RegExp, name: string): string {
  if (typeof value === "string" && value.length <= 2 * MAX_VALUE_SIZE && pattern.test(value)) return value;
  throw new InvalidProofError(`the proof has a malformed ${name}`);
}

/** Checks the shape of a proof from outside, and drops whatever does not belong to it. */
export function parseProof(json: unknown): UrkelProof {
  const proof = (json ?? {}) as Record<string, unknown>;
  const { type, depth } = proof;
  if (typeof depth !== "number" || !Number.isInteger(depth) || depth < 0 || depth > KEY_BITS) {
    throw new InvalidProofError("the proof has a malformed depth");
  }
  if (!Array.isArray(proof.nodes) || proof.nodes.length > KEY_BITS) {
    throw new InvalidProofError("the proof has a malformed list of nodes");
  }
  const nodes = proof.nodes.map((node): [string, string] => [
    field(node?.[0], PREFIX, "prefix"),
    field(node?.[1], HASH, "node"),
  ]);
  switch (type) {
    case "TYPE_DEADEND":
      return { type, depth, nodes };
    case "TYPE_SHORT": {
      const [left, right] = [field(proof.left, HASH, "node"), field(proof.right, HASH, "node")];
      return { type, depth, nodes, prefix: field(proof.prefix, PREFIX, "prefix"), left, right };
    }
    case "TYPE_COLLISION":
      return { type, depth, nodes, key: field(proof.key, HASH, "key"), hash: field(proof.hash, HASH, "hash") };
    case "TYPE_EXISTS":
      return { type, depth, nodes, value: field(proof.value, VALUE, "value") };
    default:
      throw new InvalidProofError("the proof has an unknown type");
  }
}

function bitAt(key: Uint8Array, index: number): number {
  return ((key[index >> 3] ?? 0) >> (7 - (index & 7))) & 1;
}

function followsKey(prefix: string, key: Uint8Array, depth: number): boolean {
  if (depth + prefix.length > KEY_BITS) return false;
  for (let i = 0; i < prefix.length; i++) if (Number(prefix[i]) !== bitAt(key, depth + i)) return false;
  return true;
}

function hashNode(prefix: string, left: Uint8Array, right: Uint8Array): Uint8Array {
  if (prefix === "") return blake2b256(NODE, left, right);
  const octets = (prefix.match(/.{1,8}/g) ?? []).map((bits) => Number.parseInt(bits.padEnd(8, "0"), 2));
  return blake2b256(Uint8Array.of(2, prefix.length & 0xff, prefix.length >> 8, ...octets), left, right);
}

/** The hash of the node where the key's path ends, and the key's value if that node holds it. */
function pathEnd(proof: UrkelProof, key: Uint8Array): [hash: Uint8Array, value: Uint8Array | null] {
  switch (proof.type) {
    case "TYPE_DEADEND":
      return [new Uint8Array(32), null];
    case "TYPE_SHORT":
      if (followsKey(proof.prefix, key, proof.depth)) throw new InvalidProofError("the proof stops short of the key");
      return [hashNode(proof.prefix, fromHex(proof.left), fromHex(proof.right)), null];
    case "TYPE_COLLISION": {
      const other = fromHex(proof.key);
      if (equalBytes(other, key)) throw new InvalidProofError("the proof of absence holds the key itself");
      return [blake2b256(LEAF, other, fromHex(proof.hash)), null];
    }
    case "TYPE_EXISTS": {
      const value = fromHex(proof.value);
      return [blake2b256(LEAF, key, blake2b256(value)), value];
    }
  }
}

/** The value that the tree with this root holds under `key`, or `null` if it provably holds none. */
export function verifyProof(root: string, key: Uint8Array, proof: UrkelProof): Uint8Array | null {
  let [hash, value] = pathEnd(proof, key);
  let depth = proof.depth;
  for (const [prefix, siblingHex] of proof.nodes.toReversed()) {
    const sibling = fromHex(siblingHex);
    const branch = depth - 1;
    depth = branch - prefix.length;
    if (depth < 0 || !followsKey(prefix, key, depth)) throw new InvalidProofError("the proof leaves the key's path");
    hash = bitAt(key, branch) ? hashNode(prefix, sibling, hash) : hashNode(prefix, hash, sibling);
  }
  if (depth !== 0) throw new InvalidProofError("the proof's depth does not match its nodes");
  if (!equalBytes(hash, fromHex(root))) throw new InvalidProofError("the proof does not lead to the tree root");
  return value;
}
