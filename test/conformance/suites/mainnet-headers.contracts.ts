import assert from "node:assert/strict";
import { ANCESTORS_NEEDED, NETWORKS, verdictHeight } from "../../../core/index.js";
import type { HandshakeRelay } from "../../../sdk/generated/index.js";
import { readRelayState } from "../../../sdk/relay/index.js";
import { deployUnfedRelay, revertName, submitHeaders } from "../../support/relay.js";
import { onAnvil } from "../on-anvil.js";
import type { Case } from "../suite.js";

const flipBit = (hex: string, digit: number) =>
  hex.slice(0, digit) + (Number.parseInt(hex[digit], 16) ^ 1).toString(16) + hex.slice(digit + 1);

/** The checkpoint is as early as the window allows, so every header after it is checked for retargeting. */
export function cases(vectors: { height: number; hash: string; treeRoot: string; raw: string }[]): Case[] {
  if (vectors.length <= ANCESTORS_NEEDED) throw new Error("too few headers to check retargeting");
  const network = NETWORKS.main;
  let relay: HandshakeRelay;
  return onAnvil(
    vectors.map((header, index) => ({
      name: `header ${header.height}`,
      async run(signer) {
        if (index === 0) relay = await deployUnfedRelay(signer, network, vectors.slice(0, ANCESTORS_NEEDED));
        if (index >= ANCESTORS_NEEDED) {
          const altered = (digit: number) => submitHeaders(relay, [{ ...header, raw: flipBit(header.raw, digit) }]);
          assert.equal(await revertName(altered(401)), "WrongDifficulty");
          assert.equal(await revertName(altered(0)), "InsufficientWork");
        }
        if (index > 0) await submitHeaders(relay, [header]);
        const { tipHeight, confirmed } = await readRelayState(relay);
        assert.equal(tipHeight, header.height);
        assert.ok((await relay.lastKnown(header.height, [`0x${header.hash}`])).found, "its hash");
        const commit = vectors.find(
          ({ height }) => height === verdictHeight(tipHeight, network.confirmations, network),
        );
        const expected = index < ANCESTORS_NEEDED - 1 ? null : { root: commit?.treeRoot, height: commit?.height };
        assert.deepEqual(confirmed, expected);
      },
    })),
  );
}
