import { RRType, typeName } from "../dns/codes.js";
import { DnsSyntaxError, excerpt } from "../dns/errors.js";
import { DnsName } from "../dns/name.js";
import { inContext, parseEntry } from "../dns/parse.js";
import { decodeRdata } from "../dns/rdata.js";
import { createRecord, type ResourceRecord } from "../dns/record.js";
import { splitEntries } from "../dns/tokens.js";
import { ALGORITHMS, DIGESTS, importPublicKey } from "./algorithms.js";
import type { Ds } from "./zone-key.js";

export interface TrustAnchor {
  /** A DS or DNSKEY record. Its owner is the zone that it vouches for. */
  readonly record: ResourceRecord;
  /** Unix seconds. From then on the anchor is ignored. */
  readonly expires?: number;
}

export const TRUST_POLICIES = ["local-first", "root-first", "local", "root"] as const;

/**
 * - `local-first`: local anchors decide the names that they cover, and the root decides the rest.
 * - `root-first`: the root decides, and local anchors take over where it shows a name to be insecure.
 * - `local`, `root`: that one alone.
 */
export type TrustPolicy = (typeof TRUST_POLICIES)[number];

export interface Trust {
  /** Local anchors, for any zones. */
  anchors?: readonly TrustAnchor[];
  /** `HANDSHAKE_ROOT`, `ICANN_ROOT`, or your own. */
  root?: readonly TrustAnchor[];
  /** Default: `local-first`. */
  policy?: TrustPolicy;
}

export function dsAnchor(zone: string | DnsName, ds: Ds, expires?: number): TrustAnchor {
  return { record: createRecord(DnsName.from(zone), "DS", 0, ds), expires };
}

/** Catches a cut-off paste when the file is read, and not as a bogus zone later. */
function checkAnchor({ type, rdata }: ResourceRecord): void {
  if (type === RRType.DS) {
    const { digestType, digest } = decodeRdata("DS", rdata);
    const size = DIGESTS.get(digestType)?.size ?? digest.length;
    if (digest.length !== size) {
      throw new DnsSyntaxError(`a digest of type ${digestType} has ${2 * size} hex digits, not ${2 * digest.length}`);
    }
  } else if (type === RRType.DNSKEY) {
    const { algorithm, publicKey } = decodeRdata("DNSKEY", rdata);
    if (ALGORITHMS.has(algorithm) && !importPublicKey(algorithm, publicKey)) {
      throw new DnsSyntaxError(`the public key is not a key of algorithm ${algorithm}`);
    }
  } else throw new DnsSyntaxError(`a trust anchor is a DS or DNSKEY record, not ${typeName(type)}`);
}

function parseExpiry(text: string): number {
  const iso = /^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T00:00:00Z` : text.toUpperCase();
  const time = Date.parse(iso);
  // Date.parse rolls 30 February over, and reads a time with no zone as local.
  if (time >= 0 && new Date(time).toISOString() === iso.replace("Z", ".000Z")) return time / 1000;
  throw new DnsSyntaxError(`${excerpt(text)} is not a date like 2030-01-31 or 2030-01-31T12:00:00Z`);
}

/** Reads DS and DNSKEY records in zone-file syntax. A record may end with `expires=2030-01-31`. */
export function parseAnchors(text: string): TrustAnchor[] {
  const anchors = splitEntries(text).map(({ line, tokens: [owner = "", ...tokens] }) =>
    inContext(`line ${line}:`, (): TrustAnchor => {
      const expiry = /^expires=(.*)$/i.exec(tokens.at(-1) ?? "")?.[1];
      if (expiry !== undefined) tokens.pop();
      const record = parseEntry(DnsName.from(owner), tokens, DnsName.root, 0);
      checkAnchor(record);
      return expiry === undefined ? { record } : { record, expires: parseExpiry(expiry) };
    }),
  );
  if (anchors.length === 0) throw new DnsSyntaxError("there is no DS or DNSKEY record in it");
  return anchors;
}

/**
 * The key that every hsd and hnsd signs its root zone with. Its private half is public, so it shows only that the
 * answer is consistent: use it with a root server of your own, over loopback.
 */
export const HANDSHAKE_ROOT: readonly TrustAnchor[] = parseAnchors(
  ". DS 35215 13 2 7C50EA94A63AEECB65B510D1EAC1846C973A89D4AB292287D5A4D715136B57A3",
);

/** KSK-2017 and KSK-2024. */
export const ICANN_ROOT: readonly TrustAnchor[] = parseAnchors(`
  . DS 20326 8 2 E06D44B80B8F1D39A95C0B0D7C65D08458E880409BBC683457104237C7F8EC8D
  . DS 38696 8 2 683D2D0ACB8C9B712A1948B27F741219298D0A450D612C483AF444A4C0FB2B16
`);
