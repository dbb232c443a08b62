import { getAddress, id, namehash, solidityPackedKeccak256, ZeroHash } from "ethers";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  claimResource,
  InvalidNameError,
  nameFault,
  normalizeAddress,
  normalizeNamespace,
  normalizeTld,
  tldNode,
  toHex,
  unicodeTld,
} from "../../../core/index.js";
import { ALICE, HERE } from "../../support/claims.js";
import { outcome } from "../../support/hsd-reference.js";

describe("normalizeTld", () => {
  it.each([
    ...["Wallet/", ".wallet", "wallet.", " WALLET\t\r\n", ".wallet/", "wallet./"].map((typed) => [typed, "wallet"]),
    ["\u00a0\ufeffwallet\u3000", "wallet"],
    ["\u202awallet/\u200b", "wallet"],
    ["。ｗａｌｌｅｔ／", "wallet"],
    ["a_b-c", "a_b-c"],
    ["007", "007"],
    ["XN--LS8H", "xn--ls8h"],
    ["xn--ls8h-ok", "xn--ls8h-ok"],
    ["💩/", "xn--ls8h"],
    ["❤️", "xn--qei"],
    ["❤", "xn--qei"],
    ["👨‍💻", "xn--1ugz855pfha"],
    ["MÜNCHEN", "xn--mnchen-3ya"],
    ["mu\u0308nchen", "xn--mnchen-3ya"],
    ["faß", "xn--fa-hia"],
    ["中国", "xn--fiqs8s"],
  ])("reads %j as %s", (typed, name) => {
    expect(normalizeTld(typed)).toBe(name);
  });

  it.each([
    ["", "empty"],
    ["./", "empty"],
    ["A.b ", "dot inside"],
    ["..a", "dot inside"],
    ["a b", "only a-z"],
    ["é b", "only a-z"],
    ["a\0", "only a-z"],
    ["-a", "starts or ends"],
    ["a_", "starts or ends"],
    ["Example/", "never lets"],
    ["a".repeat(64), "64 characters"],
    ["a".repeat(100_000), "too long"],
    ["\ud800", "cannot hold"],
  ])("refuses case %#, and says why", (typed, fault) => {
    expect(() => normalizeTld(typed)).toThrow(fault);
  });

  it("gives a valid name that stays the same, or its own error", () => {
    const property = fc.property(fc.string({ unit: "grapheme", maxLength: 3 }), (typed) => {
      const name = outcome(() => normalizeTld(typed), InvalidNameError);
      expect([nameFault(name), normalizeTld(name), normalizeTld(unicodeTld(name))]).toEqual([undefined, name, name]);
    });
    fc.assert(property, { seed: 11, numRuns: 1000 });
  });

  it("keeps terminal escapes out of its message", () => {
    expect(() => normalizeTld("\u001b[2J\u009b\u202e!")).toThrow(/^[ -~]+$/);
  });
});

describe("tldNode", () => {
  it("is the namehash of the ASCII name, even one that ENS would refuse", () => {
    expect(tldNode("wallet")).toBe(namehash("wallet"));
    for (const name of ["xn--ls8h", "a_b"]) {
      expect(tldNode(name)).toBe(solidityPackedKeccak256(["bytes32", "bytes32"], [ZeroHash, id(name)]));
    }
    expect(() => tldNode("Wallet")).toThrow(InvalidNameError);
  });
});

describe("namespaces and addresses", () => {
  it.each(["eth", " ETH ", "_eth", "._eth."])("reads %j as eth", (typed) => {
    expect(normalizeNamespace(typed)).toBe("eth");
  });

  it.each(["", "_", "synth", "a.b", "a b", "é", "a".repeat(63)])("refuses the namespace %j", (typed) => {
    expect(() => normalizeNamespace(typed)).toThrow(InvalidNameError);
  });

  it("checksums addresses as ethers does", () => {
    const property = fc.property(fc.uint8Array({ minLength: 19, maxLength: 19 }), (bytes) => {
      const address = `0x${toHex(bytes)}ab`;
      expect(normalizeAddress(` ${address.toUpperCase()} `)).toBe(getAddress(address));
    });
    fc.assert(property, { seed: 12 });
  });

  it("writes the records to paste", () => {
    expect(claimResource({ namespace: "ETH", registry: HERE.registry.toLowerCase() }, ALICE.toLowerCase())).toEqual({
      records: [
        { type: "NS", ns: `${HERE.registry}._eth.` },
        { type: "TXT", txt: [`xnhns=${ALICE}`] },
      ],
    });
  });
});
