import assert from "node:assert/strict";
import { fromHex } from "../../../core/index.js";
import { recordsAsHsdJson } from "../../support/resource-json.js";
import type { Case } from "../suite.js";

export function cases(vectors: { raw: string; records: unknown[] }[]): Case[] {
  return vectors.map(({ raw, records }, index) => ({
    name: `resource ${index}`,
    run: () => assert.deepEqual(recordsAsHsdJson(fromHex(raw)), records),
  }));
}
