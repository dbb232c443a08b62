import assert from "node:assert/strict";
import { NETWORKS, parseProof } from "../../../core/index.js";
import { encodeRelayProof } from "../../../sdk/relay/index.js";
import { contractVerdict, deployRelayAt, deployVerifier, headerWithRoot, revertName } from "../../support/relay.js";
import { onAnvil } from "../on-anvil.js";
import type { Case } from "../suite.js";

const DESTINATION = { registry: `0x${"12".repeat(20)}`, namespace: "eth" };

/** The vectors have no header, so each root goes into a made-up one. None of their names has a HIP-5 record. */
export function cases(
  vectors: { name: string; root: string; proof: unknown; state: { renewal: number } | null }[],
): Case[] {
  return onAnvil(
    vectors.map(({ name, root, proof, state }) => ({
      name,
      async run(signer) {
        const height = 300_001;
        const bytes = encodeRelayProof(name, { root, height }, parseProof(proof));
        // A window that ends just at this height, and one a block longer, show that the renewal is read exactly.
        for (const [slack, reason] of ["name_expired", "ns_missing"].entries()) {
          const network = { ...NETWORKS.regtest, renewalWindow: height - (state?.renewal ?? 0) + slack };
          const relay = await deployRelayAt(signer, headerWithRoot(root, height), network);
          const verifier = await deployVerifier(signer, relay, DESTINATION);
          const verdict = await contractVerdict(verifier, name, "verify", bytes);
          assert.equal(verdict.reason, state ? reason : "name_unregistered");
          assert.equal(await revertName(contractVerdict(verifier, `${name}x`, "verify", bytes)), "ProofForAnotherName");
        }
      },
    })),
  );
}
