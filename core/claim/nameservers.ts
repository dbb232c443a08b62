import ipaddr from "ipaddr.js";
import { formatHost, type ResourceRecord } from "../handshake/resource.js";

const BASE32_HEX = "0123456789abcdefghijklmnopqrstuv";

/** An ordinary nameserver. It has a host name (in zone-file form), an address, or both. */
export interface Nameserver {
  host?: string;
  address?: string;
}

function lowerAscii(label: string): string {
  return label.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

function isHip5(labels: readonly string[]): boolean {
  const last = lowerAscii(labels.at(-1) ?? "");
  return last === "eth" || (last.startsWith("_") && last !== "_synth");
}

/** Step 3 of the verdict: the different HIP-5 targets among NS and GLUE hosts, in lower case. */
export function hip5Targets(records: readonly ResourceRecord[]): string[] {
  const targets = records.flatMap((record) =>
    "labels" in record && isHip5(record.labels) ? formatHost(record.labels.map(lowerAscii)) : [],
  );
  return [...new Set(targets)];
}

export function formatAddress(address: Iterable<number>): string {
  return ipaddr.fromByteArray([...address]).toString();
}

/** A host `_<base32hex>._synth.` spells its own address. */
function synthAddress(host: string): string | undefined {
  const digits = /^_([0-9a-v]{7}|[0-9a-v]{26})\._synth\.$/.exec(host)?.[1];
  if (!digits) return undefined;
  const bits = [...digits].map((digit) => BASE32_HEX.indexOf(digit).toString(2).padStart(5, "0")).join("");
  return formatAddress((bits.match(/.{8}/g) ?? []).map((octet) => Number.parseInt(octet, 2)));
}

/** The nameservers that are not HIP-5 targets. A host that has glue is listed only with it. */
export function ordinaryNameservers(records: readonly ResourceRecord[]): Nameserver[] {
  const servers = records.flatMap((record): Nameserver | [] => {
    if (!("labels" in record)) return "address" in record ? { address: formatAddress(record.address) } : [];
    if (isHip5(record.labels)) return [];
    const host = formatHost(record.labels.map(lowerAscii));
    const address = "address" in record ? formatAddress(record.address) : synthAddress(host);
    return address ? { host, address } : { host };
  });
  return servers.filter(({ host, address }) => address || !servers.some((glue) => glue.host === host && glue.address));
}
