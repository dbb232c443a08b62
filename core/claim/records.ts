import { normalizeAddress } from "./address.js";
import { normalizeNamespace } from "./namespace.js";
import type { Destination } from "./question.js";

/** The host that a TLD's NS record must name (HIP-5). */
export function hip5Target({ registry, namespace }: Destination): string {
  return `${normalizeAddress(registry)}._${normalizeNamespace(namespace)}.`;
}

/** The text of the TXT record that lets `owner` mint. */
export function claimText(owner: string): string {
  return `xnhns=${normalizeAddress(owner)}`;
}

export interface ClaimResource {
  records: [{ type: "NS"; ns: string }, { type: "TXT"; txt: [string] }];
}

/** The two records to publish, as the resource JSON that hsd's `sendupdate` takes. */
export function claimResource(destination: Destination, owner: string): ClaimResource {
  return {
    records: [
      { type: "NS", ns: hip5Target(destination) },
      { type: "TXT", txt: [claimText(owner)] },
    ],
  };
}
