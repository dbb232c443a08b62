import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { InvalidProofError, nameKey, parseProof, toHex, verifyProof } from "../../../core/index.js";
import { hsdModule, outcome } from "../../support/hsd-reference.js";

const { Tree, Proof } = hsdModule("urkel");
const blake2b = hsdModule("bcrypto/lib/blake2b");

const keyOf = (index: number) => Buffer.from(nameKey(`name-${index}`));
const proven: { root: string; key: Buffer; json; value: string | null }[] = [];

beforeAll(async () => {
  for (const size of [0, 1, 2, 7, 120]) {
    const tree = new Tree({ hash: blake2b, bits: 256 });
    await tree.open();
    const txn = tree.txn();
    const keys = Array.from({ length: size + 30 }, (_, index) => keyOf(index));
    // Keys that share their first 200 bits make prefixes of many bytes.
    if (size > 2) for (const index of [1, size]) keys[index] = Buffer.from(keys[0]).fill(index, 25);
    for (const [index, key] of keys.slice(0, size).entries()) await txn.insert(key, Buffer.from(`value ${index}`));
    const root = (await txn.commit()).toString("hex");
    for (const key of keys) {
      const json = JSON.parse(JSON.stringify(await tree.prove(key)));
      proven.push({ root, key, json, value: (await tree.get(key))?.toString("hex") ?? null });
    }
    await tree.close();
  }
});

function ours(root: string, key: Buffer, json: unknown) {
  return outcome(() => {
    const value = verifyProof(root, key, parseProof(json));
    return value && toHex(value);
  }, InvalidProofError);
}

function theirs(root: string, key: Buffer, json: unknown) {
  return outcome(() => {
    const [code, value] = Proof.fromJSON(json, blake2b, 256).verify(Buffer.from(root, "hex"), key, blake2b, 256);
    return code === 0 ? (value?.toString("hex") ?? null) : "refused";
  });
}

describe("Urkel proofs, against hsd's tree", () => {
  it("verifies proofs of all four types", () => {
    for (const { root, key, json, value } of proven) expect(ours(root, key, json)).toBe(value);
    expect(new Set(proven.map(({ json }) => json.type)).size).toBe(4);
  });

  it("agrees on altered proofs and on other keys, and never proves a falsehood", () => {
    const flip = (hex: string) => (hex[0] === "0" ? "1" : "0") + hex.slice(1);
    const changes = [
      (json) => ({ ...json, depth: json.depth + 1 }),
      (json) => ({ ...json, depth: json.depth - 1 }),
      (json) => ({ ...json, nodes: json.nodes.slice(1) }),
      (json) => ({ ...json, nodes: json.nodes.toReversed() }),
      (json) => ({ ...json, nodes: json.nodes.map(([prefix, node]) => [prefix, flip(node)]) }),
      (json) => ({ ...json, nodes: json.nodes.map(([prefix, node]) => [`${prefix}0`, node]) }),
      (json) => ({ ...json, type: "TYPE_DEADEND" }),
      (json) => ({ ...json, type: "TYPE_EXISTS", value: "00" }),
      (json) => ({ ...json, left: json.right, right: json.left }),
      (json) => ({ ...json, prefix: "" }),
      (json) => json,
    ];
    const property = fc.property(
      fc.nat(),
      fc.nat(),
      fc.constantFrom(...changes),
      fc.boolean(),
      (i, j, change, swap) => {
        const { root, key, json, value } = proven[i % proven.length];
        const sameTree = proven.filter((other) => other.root === root);
        const altered = change(swap ? sameTree[j % sameTree.length].json : json);
        expect(ours(root, key, altered)).toBe(theirs(root, key, altered));
        expect([value, "refused"]).toContain(ours(root, key, altered));
      },
    );
    fc.assert(property, { seed: 6, numRuns: 1000 });
  });

  it("refuses a name's own leaf passed off as a collision", () => {
    const { root, key, json } = proven.findLast(({ value }) => value);
    const hash = blake2b.digest(Buffer.from(json.value, "hex")).toString("hex");
    const forged = parseProof({ ...json, type: "TYPE_COLLISION", key: toHex(key), hash });
    expect(() => verifyProof(root, key, forged)).toThrow("holds the key itself");
  });

  it("refuses an inner node on the name's own path passed off as its absence", () => {
    const { root, key, json } = proven.find(({ json, value }) => value && json.nodes.at(-1)?.[0]);
    const [prefix, sibling] = json.nodes.at(-1);
    const valueHash = blake2b.digest(Buffer.from(json.value, "hex"));
    const leaf = blake2b.multi(Buffer.of(0), key, valueHash).toString("hex");
    const short = { type: "TYPE_SHORT", depth: json.depth - 1 - prefix.length, nodes: json.nodes.slice(0, -1), prefix };
    for (const [left, right] of [
      [leaf, sibling],
      [sibling, leaf],
    ]) {
      expect(() => verifyProof(root, key, parseProof({ ...short, left, right }))).toThrow("stops short");
    }
  });

  it("refuses any other JSON with its own error", () => {
    const { root, key, json } = proven[proven.length - 1];
    const field = fc.constantFrom("type", "depth", "nodes");
    const property = fc.property(fc.jsonValue(), field, (junk, name) => {
      expect(ours(root, key, junk)).toBe("refused");
      if (junk !== json[name]) expect(ours(root, key, { ...json, [name]: junk })).toBe("refused");
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
