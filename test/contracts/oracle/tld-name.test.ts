import { concat, dataSlice, hexlify, toUtf8Bytes } from "ethers";
import fc from "fast-check";
import { afterAll, beforeAll, expect, it } from "vitest";
import { nameFault } from "../../../core/handshake/name.js";
import { tldNode } from "../../../core/index.js";
import { HNSRegistrar__factory } from "../../../sdk/generated/index.js";
import { startChain, type TestChain } from "../../support/chain.js";

const abi = HNSRegistrar__factory.createInterface();
const RESERVED = ["example", "invalid", "local", "localhost", "test"];

let chain: TestChain;
beforeAll(async () => {
  chain = await startChain();
});
afterAll(() => chain?.stop());

/** The contract's node for a name, or undefined if it calls the name invalid. A snitch on no token tells which. */
async function contractNode(name: Uint8Array) {
  // Encoded as bytes, since ethers would not send a string that is not UTF-8.
  const data = concat([abi.getFunction("snitchOn").selector, abi.getAbiCoder().encode(["bytes"], [name])]);
  const revert = await chain.accounts[1].call({ to: chain.deployment.contracts.registrar, data }).catch((e) => e.data);
  const error = abi.getError(dataSlice(revert, 0, 4))?.name;
  expect(["InvalidTld", "NotRegistered"]).toContain(error);
  return error === "NotRegistered" ? dataSlice(revert, 4) : undefined;
}

/** Returns how many of the names are valid. */
async function expectAgreement(names: Uint8Array[]) {
  const nodes = await Promise.all(names.map(contractNode));
  names.forEach((name, index) => {
    const text = Buffer.from(name).toString("latin1");
    expect(nodes[index], hexlify(name)).toBe(nameFault(text) ? undefined : tldNode(text));
  });
  return nodes.filter(Boolean).length;
}

it("agrees with core on every byte at the start, middle and end of a name", async () => {
  const names = Array.from({ length: 3 * 256 }, (_, i) => toUtf8Bytes("abc").fill(i & 255, i >> 8, (i >> 8) + 1));
  expect(await expectAgreement(names)).toBe(36 + 38 + 36);
});

it("agrees on lengths, and on reserved names and their neighbours", async () => {
  const lengths = [0, 1, 31, 32, 33, 63, 64, 255, 256, 257].map((length) => "a".repeat(length));
  const near = RESERVED.flatMap((name) => [name, `${name}\0`, `${name}s`, `a${name}`, name.slice(0, -1)]);
  expect(await expectAgreement([...lengths, ...near].map((name) => toUtf8Bytes(name)))).toBe(5 + 3 * RESERVED.length);
});

it("agrees on generated names", async () => {
  const piece = fc.oneof(
    { weight: 20, arbitrary: fc.stringMatching(/^[a-z0-9_-]{1,12}$/) },
    { weight: 2, arbitrary: fc.constantFrom(...RESERVED, "xn--", ".", " ", "A") },
    { weight: 1, arbitrary: fc.string({ unit: "grapheme", maxLength: 2 }) },
  );
  const names = fc.sample(fc.array(piece, { minLength: 1, maxLength: 8 }), { seed: 11, numRuns: 300, unbiased: true });
  const valid = await expectAgreement(names.map((pieces) => toUtf8Bytes(pieces.join(""))));
  expect(valid).toBeGreaterThan(60);
  expect(valid).toBeLessThan(240);
});
