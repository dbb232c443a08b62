import assert from "node:assert/strict";
import {
  ANCESTORS_NEEDED,
  decodeHeader,
  fromHex,
  meetsTarget,
  NETWORKS,
  nextEntry,
  startChain,
} from "../../../core/index.js";
import type { Case } from "../suite.js";

export function cases(vectors: { height: number; hash: string; treeRoot: string; raw: string }[]): Case[] {
  if (vectors.length <= ANCESTORS_NEEDED) throw new Error("too few headers to check retargeting");
  const headers = vectors.map(({ raw }) => decodeHeader(fromHex(raw)));
  return vectors.map(({ height, hash, treeRoot }, index) => ({
    name: `header ${height}`,
    run() {
      const header = headers[index];
      assert.deepEqual([header.hash, header.treeRoot], [hash, treeRoot]);
      assert.ok(meetsTarget(header), "proof of work");
      if (index === 0) return;
      const previous = vectors[index - 1];
      assert.equal(header.prevHash, previous.hash);
      if (height % NETWORKS.main.treeInterval !== 1) assert.equal(header.treeRoot, previous.treeRoot);
      if (index < ANCESTORS_NEEDED) return;
      const chain = startChain(headers.slice(index - ANCESTORS_NEEDED, index), previous);
      assert.equal(nextEntry(chain, header, NETWORKS.main).height, height);
    },
  }));
}
