import assert from "node:assert/strict";
import {
  decodeHeader,
  fromHex,
  judge,
  meetsTarget,
  NETWORKS,
  type NetworkName,
  normalizeQuestion,
  parseProof,
  provenNameState,
} from "../../../core/index.js";
import type { Case } from "../suite.js";

interface Vectors {
  network: NetworkName;
  registry: string;
  namespace: string;
  cases: { name: string; height: number; header: string; proof: unknown; expect: { status: string } }[];
}

export function cases({ network, registry, namespace, cases }: Vectors): Case[] {
  return cases.map(({ name, height, header: raw, proof, expect }) => ({
    name,
    run() {
      const header = decodeHeader(fromHex(raw));
      assert.ok(meetsTarget(header), "proof of work");
      const state = provenNameState(header.treeRoot, name, parseProof(proof));
      const evidence = { network: NETWORKS[network], height, state };
      const question = normalizeQuestion({ tld: name, namespace, registry });
      const verdict = judge(question, evidence);
      assert.ok(verdict.status !== "needs_zone", "the chain alone decides");
      assert.deepEqual({ status: verdict.status, reason: verdict.reason, owner: verdict.owner }, expect);
      assert.equal(judge({ ...question, kind: "snitch" }, evidence).status, expect.status === "gone" ? "gone" : "here");
    },
  }));
}
