import { type ClaimResource, claimResource, hip5Target, unicodeTld, type Verdict } from "../../core/index.js";
import type { CheckData } from "../../sdk/adapter/index.js";

export function isClaimable({ status, owner }: Verdict, wantedOwner: string | undefined): boolean {
  return status === "owned" && owner === (wantedOwner ?? owner);
}

export function blocks(count: number): string {
  return count === 1 ? "1 block" : `${count} blocks`;
}

/** The records to publish, or `null` where the newest ones are already right. */
export function recordsToPublish(data: CheckData, owner: string | undefined): ClaimResource | null {
  if (isClaimable(data.pending?.verdict ?? data, owner)) return null;
  if (owner) return claimResource(data, owner);
  return {
    records: [
      { type: "NS", ns: hip5Target(data) },
      { type: "TXT", txt: ["xnhns=<your address>"] },
    ],
  };
}

function pendingLines({ pending }: CheckData): string[] {
  if (!pending) return [];
  const { blocksLeft, verdict } = pending;
  const outcome = verdict
    ? `Then: ${verdict.status} (${verdict.reason}). ${verdict.message}`
    : "The TLD's own zone will then decide, and it cannot be read now.";
  return ["", `An update is mined, and becomes provable in ${blocks(blocksLeft)}.`, outcome];
}

function fixLines(data: CheckData, owner: string | undefined): string[] {
  const resource = recordsToPublish(data, owner);
  if (!resource) return [];
  const [{ ns }, { txt }] = resource.records;
  const { reason } = data.pending?.verdict ?? data;
  return [
    "",
    `${reason.startsWith("name_") ? "Win the name, then publish" : "Publish"} these records on Handshake:`,
    `  NS   ${ns}`,
    `  TXT  ${txt[0]}`,
    "Remove any NS record for another registry, and any other xnhns= record.",
    ...(owner
      ? [
          "With hsd's wallet, this replaces all of the name's records:",
          `  hsw-rpc sendupdate ${data.tld} '${JSON.stringify(resource)}'`,
        ]
      : ["Add --owner <address> to have it filled in."]),
  ];
}

/** A check in plain words, with what to do next. `owner` is the address that should be able to mint. */
export function describeCheck(data: CheckData, owner?: string): string {
  const { tld, status, reason, expiryHeight, height } = data;
  const unicode = unicodeTld(tld);
  const expiry = expiryHeight !== null && expiryHeight > height ? ` The name expires at height ${expiryHeight}.` : "";
  return [
    `${tld}/${unicode === tld ? "" : ` (${unicode})`} on ${data.namespace}: ${status} (${reason})`,
    data.message,
    ...(status === "owned" && !isClaimable(data, owner) ? [`That is not ${owner}.`] : []),
    ...data.warnings.map((warning) => `Warning: ${warning}`),
    `Proven at Handshake height ${height}.${expiry}`,
    ...pendingLines(data),
    ...fixLines(data, owner),
  ].join("\n");
}
