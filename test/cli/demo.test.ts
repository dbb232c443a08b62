import { describe, expect, it } from "vitest";
import { runXnhns } from "../support/cli.js";

describe("xnhns demo", () => {
  it("shows a TLD's whole life and exits 0", async () => {
    const { code, stdout, stderr } = await runXnhns(["demo"], { env: { PATH: process.env.PATH } });
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(stdout).toContain("The token is sealed: true");
    expect(stdout).toContain("The snitch gets the bond and half of the deposit: 0.15 ETH");
    expect(stdout).toContain("The oracle's source is: dnssec");
    expect(stdout).toContain("resolves cheshire.xnhns.eth to: 0x70997970C51812dc3A010C7d01b50e0d17dc79C8");
    expect(stdout).toMatch(/Every step held.*\n$/);
  });
});
