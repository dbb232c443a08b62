import assert from "node:assert/strict";
import type { JsonRpcProvider } from "ethers";
import { decodeHeader, fromHex, NETWORKS, parseProof, unpackReport } from "../../../core/index.js";
import { encodeRelayProof } from "../../../sdk/relay/index.js";
import { contractVerdict, deployRelayAt, deployVerifier, kindCode } from "../../support/relay.js";
import { onAnvil } from "../on-anvil.js";
import type { Case } from "../suite.js";
import type { cases as coreCases } from "./regtest-claims.js";

type Vectors = Parameters<typeof coreCases>[0];

export function cases({ network, registry, namespace, cases }: Vectors): Case[] {
  return onAnvil(
    cases.map(({ name, height, header: raw, proof, expect }) => ({
      name,
      async run(signer) {
        const header = { ...decodeHeader(fromHex(raw)), raw, height, work: 0n };
        // The header's date may be ahead of this machine's clock.
        const provider = signer.provider as JsonRpcProvider;
        await provider.send("evm_setTime", [Math.max(header.time, Math.ceil(Date.now() / 1000))]);
        const relay = await deployRelayAt(signer, header, NETWORKS[network]);
        const verifier = await deployVerifier(signer, relay, { registry, namespace });
        const bytes = encodeRelayProof(name, { root: header.treeRoot, height }, parseProof(proof));

        const verdict = await contractVerdict(verifier, name, "verify", bytes);
        assert.deepEqual(verdict, expect);
        const report = unpackReport(await verifier.judge(name, kindCode("verify"), bytes));
        assert.deepEqual(report, { status: expect.status, source: "chain", height, owner: verdict.owner });
        const snitched = unpackReport(await verifier.judge(name, kindCode("snitch"), bytes));
        assert.equal(snitched.status, expect.status === "gone" ? "gone" : "here");
      },
    })),
  );
}
