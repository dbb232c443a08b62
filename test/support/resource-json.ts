import { formatAddress } from "../../core/claim/nameservers.js";
import { toHex, toLatin1 } from "../../core/handshake/bytes.js";
import { decodeResource, escapeBytes, formatHost } from "../../core/handshake/resource.js";

/** Our reading of a resource, written as hsd writes its own, so that the two can be compared. */
export function recordsAsHsdJson(resource: Uint8Array): Record<string, unknown>[] {
  return decodeResource(resource).map((record) => {
    if (record.type === "DS") return { ...record, digest: toHex(record.digest) };
    if (record.type === "TXT") return { type: "TXT", txt: record.strings.map((text) => escapeBytes(toLatin1(text))) };
    return {
      type: record.type,
      ...("labels" in record && { ns: formatHost(record.labels) }),
      ...("address" in record && { address: formatAddress(record.address) }),
    };
  });
}
