import { blake2b256 } from "../../core/handshake/hashes.js";
import { nameKey, toHex, type UrkelProof } from "../../core/index.js";

export interface Leaf {
  key: Uint8Array;
  value: Uint8Array;
}

type Node = { hash: Uint8Array } & ({ leaf: Leaf } | { prefix: string; children: Node[] });

const bitsOf = (key: Uint8Array) => Array.from(key, (byte) => byte.toString(2).padStart(8, "0")).join("");

function build(leaves: (Leaf & { path: string })[], depth: number): Node {
  const [first] = leaves;
  if (leaves.length === 1)
    return { leaf: first, hash: blake2b256(Uint8Array.of(0), first.key, blake2b256(first.value)) };
  let split = depth;
  while (leaves.every(({ path }) => path[split] === first.path[split])) split++;
  const prefix = first.path.slice(depth, split);
  const side = (bit: string) => leaves.filter(({ path }) => path[split] === bit);
  const children = [build(side("0"), split + 1), build(side("1"), split + 1)];
  const octets = (prefix.match(/.{1,8}/g) ?? []).map((bits) => Number.parseInt(bits.padEnd(8, "0"), 2));
  const tag = prefix ? Uint8Array.of(2, prefix.length, 0, ...octets) : Uint8Array.of(1);
  return { prefix, children, hash: blake2b256(tag, children[0].hash, children[1].hash) };
}

/** An Urkel tree in memory: a stand-in for hsd's, for states and depths that regtest cannot reach. */
export function buildNameTree(leaves: Leaf[]) {
  const top = build(
    leaves.map((leaf) => ({ ...leaf, path: bitsOf(leaf.key) })),
    0,
  );

  function prove(name: string): UrkelProof {
    const path = bitsOf(nameKey(name));
    const nodes: [string, string][] = [];
    let depth = 0;
    let node = top;
    while ("children" in node) {
      const { prefix, children } = node;
      const [left, right] = children.map(({ hash }) => toHex(hash));
      if (!path.startsWith(prefix, depth)) return { type: "TYPE_SHORT", depth, nodes, prefix, left, right };
      depth += prefix.length + 1;
      const bit = Number(path[depth - 1]);
      nodes.push([prefix, bit ? left : right]);
      node = children[bit];
    }
    const { key, value } = node.leaf;
    if (bitsOf(key) === path) return { type: "TYPE_EXISTS", depth, nodes, value: toHex(value) };
    return { type: "TYPE_COLLISION", depth, nodes, key: toHex(key), hash: toHex(blake2b256(value)) };
  }

  return { root: toHex(top.hash), prove };
}

/** Leaves that branch off the path of `name` at these bits, each adding a node to its proof. */
export function neighbours(name: string, bits: number[]): Leaf[] {
  return bits.map((bit) => {
    const key = nameKey(name);
    key[bit >> 3] ^= 0x80 >> (bit & 7);
    return { key, value: Uint8Array.of(bit) };
  });
}

/** The leaf of a name that was won at auction and is registered, unless `flags` and its `fields` say otherwise. */
export function nameLeaf(
  name: string,
  resource: Uint8Array,
  { renewal = 1, flags = 0xc7, fields = `${"d7".repeat(32)}00fe00cb280cfe0065cd1d02` } = {},
): Leaf {
  const numbers = Buffer.alloc(12);
  numbers.writeUInt16LE(resource.length, 0);
  numbers.writeUInt32LE(1, 2);
  numbers.writeUInt32LE(renewal, 6);
  numbers.writeUInt16LE(flags, 10);
  const parts = [Buffer.of(name.length), Buffer.from(name), numbers.subarray(0, 2), resource, numbers.subarray(2)];
  return { key: nameKey(name), value: Buffer.concat([...parts, Buffer.from(fields, "hex")]) };
}
