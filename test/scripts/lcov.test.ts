import { expect, it } from "vitest";
import { requireBranchCoverage } from "../../scripts/lcov.js";

const report = (taken: number, ...others: string[]) =>
  `SF:A.sol\n${"BRDA:1,0,0,7\n".repeat(taken)}end_of_record\nSF:B.sol\n${others.join("\n")}\nend_of_record\n`;

it("passes at the required figure, and names each branch that was not taken", () => {
  expect(requireBranchCoverage(report(38, "BRDA:4,0,0,-", "BRDA:9,1,1,0"), 95)).toBe(
    "Branch not taken: B.sol:4\nBranch not taken: B.sol:9\nBranch coverage: 95% (38 of 40). 95% is required.",
  );
});

it("fails just below it, without rounding up", () => {
  expect(() => requireBranchCoverage(report(1899, ...Array(100).fill("BRDA:4,0,0,-")), 95)).toThrow("94.9%");
});

it("fails on a report with no branches", () => {
  expect(() => requireBranchCoverage("", 95)).toThrow("no branches");
});
