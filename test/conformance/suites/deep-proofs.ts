import assert from "node:assert/strict";
import { InvalidProofError, parseProof, provenNameState } from "../../../core/index.js";
import { recordsAsHsdJson } from "../../support/resource-json.js";
import type { Case } from "../suite.js";

export function cases(vectors: { name: string; root: string; proof: unknown; state: unknown }[]): Case[] {
  return vectors.map(({ name, root, proof, state }) => ({
    name,
    run() {
      const proven = provenNameState(root, name, parseProof(proof));
      const reading = proven && {
        height: proven.height,
        renewal: proven.renewal,
        registered: proven.registered,
        revoked: proven.revoked,
        records: recordsAsHsdJson(proven.data),
      };
      assert.deepEqual(reading, state);
      assert.throws(() => provenNameState(root, `${name}x`, parseProof(proof)), InvalidProofError);
    },
  }));
}
