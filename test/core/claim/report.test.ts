import { describe, expect, it } from "vitest";
import { DecodeError, packReport, type Report, unpackReport, ZERO_ADDRESS } from "../../../core/index.js";
import { ALICE } from "../../support/claims.js";

const [alice, nobody, zeros] = [ALICE.slice(2).toLowerCase(), "00".repeat(20), "00".repeat(6)];

describe("the report word", () => {
  it.each<[Report, string]>([
    [{ status: "owned", source: "chain", height: 5171, owner: ALICE }, `0x0101${zeros}00001433${alice}`],
    [{ status: "owned", source: "dnssec", height: 2 ** 32 - 1, owner: ALICE }, `0x0102${zeros}ffffffff${alice}`],
    [{ status: "unclaimed", source: "dnssec", height: 1, owner: ZERO_ADDRESS }, `0x0202${zeros}00000001${nobody}`],
    [{ status: "gone", source: "chain", height: 1, owner: ZERO_ADDRESS }, `0x0301${zeros}00000001${nobody}`],
    [{ status: "here", source: "chain", height: 1, owner: ZERO_ADDRESS }, `0x0401${zeros}00000001${nobody}`],
  ])("packs and unpacks %j", (report, word) => {
    expect(packReport(report)).toBe(word);
    expect(unpackReport(word)).toEqual(report);
  });

  it.each([
    ["no status", `0x0001${zeros}00000001${nobody}`],
    ["no source", `0x0300${zeros}00000001${nobody}`],
    ["a reserved bit", `0x030100000000000100000001${nobody}`],
    ["owned by nobody", `0x0101${zeros}00000001${nobody}`],
    ["gone, with an owner", `0x0301${zeros}00000001${alice}`],
    ["gone by DNSSEC", `0x0302${zeros}00000001${nobody}`],
    ["too few bytes", "0x0301"],
  ])("refuses a word with %s", (_what, word) => {
    expect(() => unpackReport(word)).toThrow(DecodeError);
  });

  it.each([2 ** 32, -1, 1.5])("refuses to pack height %d", (height) => {
    expect(() => packReport({ status: "gone", source: "chain", height, owner: ZERO_ADDRESS })).toThrow(RangeError);
  });
});
