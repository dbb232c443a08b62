import { createHash, type VerifyKeyObjectInput, verify } from "node:crypto";
import { compareBytes } from "../dns/bytes.js";
import type { Rdata } from "../dns/layouts.js";
import type { DnsName } from "../dns/name.js";
import { decodeRdata } from "../dns/rdata.js";
import type { ResourceRecord } from "../dns/record.js";
import { ALGORITHMS, DIGESTS, DigestType, importPublicKey } from "./algorithms.js";

export type Ds = Rdata<"DS">;

export const KeyFlag = { zone: 0x100, revoked: 0x80, secureEntryPoint: 0x1 } as const;
export const DNSKEY_PROTOCOL = 3;

/** RFC 4034 appendix B. Tags are not unique: two keys of one zone may share one. */
export function keyTag(dnskeyRdata: Uint8Array): number {
  const sum = dnskeyRdata.reduce((total, byte, index) => total + (index % 2 === 0 ? byte << 8 : byte), 0);
  return (sum + ((sum >>> 16) & 0xffff)) & 0xffff;
}

/** A DNSKEY record, ready to check signatures. The key is imported once, when it is first needed. */
export class ZoneKey {
  readonly zone: DnsName;
  readonly tag: number;
  readonly algorithm: number;
  /** False for a revoked key (RFC 5011), and for one that is not a DNSSEC zone key. */
  readonly signsZone: boolean;
  private readonly publicKey: Uint8Array;
  private readonly digests = new Map<number, Uint8Array>();
  private imported: VerifyKeyObjectInput | null | undefined;

  constructor(readonly record: ResourceRecord) {
    const { flags, protocol, algorithm, publicKey } = decodeRdata("DNSKEY", record.rdata);
    this.zone = record.name;
    this.tag = keyTag(record.rdata);
    this.algorithm = algorithm;
    this.publicKey = publicKey;
    this.signsZone = protocol === DNSKEY_PROTOCOL && (flags & (KeyFlag.zone | KeyFlag.revoked)) === KeyFlag.zone;
  }

  toDs(digestType: number = DigestType.sha256): Ds {
    let digest = this.digests.get(digestType);
    if (!digest) {
      const hash = DIGESTS.get(digestType)?.hash;
      if (!hash) throw new RangeError(`DS digest type ${digestType} is not supported. Use 1, 2 or 4.`);
      digest = createHash(hash).update(this.zone.toCanonicalWire()).update(this.record.rdata).digest();
      this.digests.set(digestType, digest);
    }
    return { keyTag: this.tag, algorithm: this.algorithm, digestType, digest };
  }

  matches(ds: Ds): boolean {
    if (ds.keyTag !== this.tag || ds.algorithm !== this.algorithm || !DIGESTS.has(ds.digestType)) return false;
    return compareBytes(this.toDs(ds.digestType).digest, ds.digest) === 0;
  }

  verifies(data: Uint8Array, signature: Uint8Array): boolean {
    if (this.imported === undefined) this.imported = importPublicKey(this.algorithm, this.publicKey);
    try {
      return this.imported !== null && verify(ALGORITHMS.get(this.algorithm)?.hash, data, this.imported, signature);
    } catch {
      // Node throws on a signature of the wrong length.
      return false;
    }
  }
}

/** Those with a known algorithm and digest. SHA-1 counts only where nothing stronger does (RFC 4509 section 3). */
export function usableDs(records: readonly Ds[]): Ds[] {
  const known = records.filter((ds) => ALGORITHMS.has(ds.algorithm) && DIGESTS.has(ds.digestType));
  const strong = known.filter((ds) => ds.digestType !== DigestType.sha1);
  return strong.length > 0 ? strong : known;
}
