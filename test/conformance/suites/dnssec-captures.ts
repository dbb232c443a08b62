import assert from "node:assert/strict";
import { decodeMessage, parseAnchors, validate } from "../../../sdk/dns/index.js";
import type { Case } from "../suite.js";

interface Capture {
  zone: string;
  case: string;
  time: number;
  ds: string[];
  dnskeyResponse: string;
  response: string;
  expect: "secure" | "bogus";
}

export function cases(captures: Capture[]): Case[] {
  return captures.map((capture) => ({
    name: `${capture.zone} ${capture.case}`,
    run() {
      const responses = [capture.response, capture.dnskeyResponse].map((hex) => decodeMessage(Buffer.from(hex, "hex")));
      const { name, type } = responses[0].questions[0];
      const anchors = parseAnchors(capture.ds.map((ds) => `${capture.zone} DS ${ds}`).join("\n"));
      const result = validate(name, type, responses, { anchors, now: capture.time });
      assert.equal(result.security, capture.expect, `${result.security}: ${result.message}`);
    },
  }));
}
