import { compareBytes } from "../dns/bytes.js";
import { CLASS_IN, RRType } from "../dns/codes.js";
import type { Rdata } from "../dns/layouts.js";
import type { DnsName } from "../dns/name.js";
import { canonicalRdata, decodeRdata } from "../dns/rdata.js";
import type { ResourceRecord } from "../dns/record.js";

export type Rrsig = Rdata<"RRSIG">;

/** Records of one owner and type, with the RRSIG records that claim to cover them. */
export interface RRset {
  readonly name: DnsName;
  readonly type: number;
  readonly records: ResourceRecord[];
  readonly signatures: ResourceRecord[];
}

/** The RRsets of class IN in one section of a message. */
export function collectRRsets(section: readonly ResourceRecord[]): RRset[] {
  const rrsets = new Map<string, RRset>();
  for (const record of section) {
    if (record.class !== CLASS_IN) continue;
    const isSignature = record.type === RRType.RRSIG;
    const type = isSignature ? decodeRdata("RRSIG", record.rdata).typeCovered : record.type;
    const key = `${type} ${record.name.key}`;
    const rrset = rrsets.get(key) ?? { name: record.name, type, records: [], signatures: [] };
    rrsets.set(key, rrset);
    (isSignature ? rrset.signatures : rrset.records).push(record);
  }
  return [...rrsets.values()].filter((rrset) => rrset.records.length > 0);
}

export function findRRset(rrsets: readonly RRset[], name: DnsName, type: number): RRset | undefined {
  return rrsets.find((rrset) => rrset.type === type && rrset.name.equals(name));
}

/** The zones that the signatures name. None of it is checked yet. */
export function signersOf(rrset: RRset): DnsName[] {
  return rrset.signatures.map((signature) => decodeRdata("RRSIG", signature.rdata).signer);
}

/** The `labels` of a signature made for this very owner: a leading `*` is not counted. */
export function signedDepth(owner: DnsName): number {
  return owner.labels[0] === "*" ? owner.depth - 1 : owner.depth;
}

const RRSIG_FIXED_BYTES = 18;
const RECORD_FIXED_BYTES = 10;

/** The bytes that a signature covers (RFC 4034 section 3.1.8.1): canonical form, canonical order, no duplicates. */
export function signedData({ name, type, records }: RRset, rrsig: Omit<Rrsig, "signature">): Uint8Array {
  const owner = rrsig.labels < name.depth ? name.ancestor(rrsig.labels).child("*").key : name.key;
  const rdatas = records
    .map((record) => canonicalRdata(type, record.rdata))
    .sort(compareBytes)
    .filter((rdata, index, sorted) => index === 0 || compareBytes(rdata, sorted[index - 1] ?? rdata) !== 0);
  let size = RRSIG_FIXED_BYTES + rrsig.signer.key.length;
  for (const rdata of rdatas) size += owner.length + RECORD_FIXED_BYTES + rdata.length;

  // Written in place from Node's pool: next to an RSA check, building this buffer is most of the remaining cost.
  const data = Buffer.allocUnsafe(size);
  let at = data.writeUInt16BE(type, 0);
  at = data.writeUInt8(rrsig.algorithm, at);
  at = data.writeUInt8(rrsig.labels, at);
  at = data.writeUInt32BE(rrsig.originalTtl, at);
  at = data.writeUInt32BE(rrsig.expiration, at);
  at = data.writeUInt32BE(rrsig.inception, at);
  at = data.writeUInt16BE(rrsig.keyTag, at);
  at += data.write(rrsig.signer.key, at, "latin1");
  for (const rdata of rdatas) {
    at += data.write(owner, at, "latin1");
    at = data.writeUInt16BE(type, at);
    at = data.writeUInt16BE(CLASS_IN, at);
    at = data.writeUInt32BE(rrsig.originalTtl, at);
    at = data.writeUInt16BE(rdata.length, at);
    data.set(rdata, at);
    at += rdata.length;
  }
  return data;
}
