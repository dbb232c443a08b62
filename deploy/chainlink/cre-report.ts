import { AbiCoder } from "ethers";

/** As many as fit, with the DON's header, in a report of 5,000 bytes. */
export const MAX_CRE_VOTES = 49;

export interface CreVote {
  requestId: bigint;
  node: string;
  report: string;
}

/** The payload that `CREReporter.onReport` decodes. It is good only at that reporter, on that chain. */
export function encodeCreReport(chainId: number, reporter: string, votes: readonly CreVote[]): string {
  if (votes.length > MAX_CRE_VOTES) {
    throw new RangeError(`A CRE report holds at most ${MAX_CRE_VOTES} votes, not ${votes.length}.`);
  }
  const types = ["uint256", "address", "(uint40 requestId, bytes32 node, bytes32 report)[]"];
  return AbiCoder.defaultAbiCoder().encode(types, [chainId, reporter, votes]);
}
