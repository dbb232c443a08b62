import { toHex } from "../../core/handshake/bytes.js";
import { nameKey } from "../../core/handshake/name.js";
import { InvalidProofError, parseProof, type UrkelProof } from "../../core/handshake/proof.js";

const PROOF_VERSION = 1;
const TYPES: UrkelProof["type"][] = ["TYPE_DEADEND", "TYPE_SHORT", "TYPE_COLLISION", "TYPE_EXISTS"];

/** A tree root (hex with no `0x`) and the height of the header that shows it. */
export interface RootAtHeight {
  root: string;
  height: number;
}

function uint(value: number, bytes: number): string {
  const hex = value.toString(16).padStart(2 * bytes, "0");
  if (hex.length !== 2 * bytes || /[^0-9a-f]/.test(hex)) throw new RangeError(`${value} is no ${bytes}-byte number.`);
  return hex;
}

/** The contract takes each prefix from the key, so only its length travels. */
function encodeNodes({ nodes }: UrkelProof, key: Uint8Array): string {
  const path = Array.from(key, (byte) => byte.toString(2).padStart(8, "0")).join("");
  let depth = 0;
  const encoded = nodes.map(([prefix, sibling]) => {
    const onPath = path.startsWith(prefix, depth);
    depth += prefix.length + 1;
    if (!onPath || depth > path.length) throw new InvalidProofError("the proof leaves the key's path");
    return uint(prefix.length, 1) + sibling;
  });
  return encoded.reverse().join("");
}

function encodeEnd(proof: UrkelProof): string {
  switch (proof.type) {
    case "TYPE_DEADEND":
      return "";
    case "TYPE_SHORT": {
      const prefix = proof.prefix.replace(/.{1,8}/g, (bits) => uint(Number.parseInt(bits.padEnd(8, "0"), 2), 1));
      return uint(proof.prefix.length, 2) + prefix + proof.left + proof.right;
    }
    case "TYPE_COLLISION":
      return proof.key + proof.hash;
    case "TYPE_EXISTS":
      return uint(proof.value.length / 2, 2) + proof.value;
  }
}

/** The `proof` argument of the contracts, from hsd's proof for the Handshake name `name`. It does not verify it. */
export function encodeRelayProof(name: string, { root, height }: RootAtHeight, urkelProof: UrkelProof): string {
  if (!/^[0-9a-f]{64}$/.test(root)) throw new InvalidProofError("the tree root is not 64 hex digits");
  const proof = parseProof(urkelProof);
  const key = nameKey(name);
  const head = uint(PROOF_VERSION, 1) + uint(height, 4) + root + toHex(key);
  const shape = uint(TYPES.indexOf(proof.type), 1) + uint(proof.depth, 2) + uint(proof.nodes.length, 2);
  return `0x${head}${shape}${encodeNodes(proof, key)}${encodeEnd(proof)}`;
}
