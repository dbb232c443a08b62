import type { VNode } from "preact";
import { Choices } from "../ui/controls.js";

interface MethodProps {
  /** What each way takes, in a sentence. */
  byOracle: string;
  byProof: string;
  proof: boolean;
  onChange(proof: boolean): void;
}

/** How the chain is to learn what Handshake says. */
export function MethodChoices({ byOracle, byProof, proof, onChange }: MethodProps): VNode {
  return (
    <Choices
      label="Method"
      choices={[
        { value: "oracle", title: "Ask the oracle", detail: byOracle },
        { value: "proof", title: "Prove it on chain", detail: byProof },
      ]}
      value={proof ? "proof" : "oracle"}
      onChange={(method) => onChange(method === "proof")}
    />
  );
}
