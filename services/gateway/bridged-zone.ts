import { fromByteString } from "../../core/dns/bytes.js";
import { Flag, Rcode, RRType } from "../../core/dns/codes.js";
import { type DnsName, MAX_NAME_BYTES } from "../../core/dns/name.js";
import { decodeRdata } from "../../core/dns/rdata.js";
import { createRecord, type ResourceRecord } from "../../core/dns/record.js";
import type { Reply } from "../../sdk/dns/respond.js";
import type { ChainRecords } from "./chain-records.js";

/** Each label and each alias costs calls to the chain. */
export const MAX_LABELS = 12;
const MAX_ALIASES = 8;
const MAX_GLUED_HOSTS = 8;
const NEGATIVE_TTL = 60;

export interface ZoneOptions {
  /** The gateway's own host names, for a TLD that has no NS or SOA record of its own. */
  nameservers: readonly DnsName[];
  maxTtl: number;
}

/** A bridged TLD as a DNS zone (RFC 1034 section 4.3.2). */
export class BridgedZone {
  constructor(
    private readonly apex: DnsName,
    private readonly chain: ChainRecords,
    private readonly options: ZoneOptions,
  ) {}

  async answer(asked: DnsName, type: number): Promise<Reply> {
    const answer: ResourceRecord[] = [];
    for (let name = asked; ; ) {
      const referral = await this.referral(name, type);
      if (referral) return answer.length > 0 ? { flags: Flag.aa, answer } : referral;

      const records = await this.lookUp(name, type);
      const [first] = records ?? [];
      if (!records || !first) {
        const rcode = records ? Rcode.NOERROR : Rcode.NXDOMAIN;
        return { flags: Flag.aa, rcode, answer, authority: await this.negativeSoa() };
      }
      answer.push(...records);
      if (first.type !== RRType.CNAME || type === RRType.CNAME || type === RRType.ANY)
        return { flags: Flag.aa, answer };

      // Where the gateway stops, the client's resolver takes the alias further.
      name = decodeRdata("CNAME", first.rdata).target;
      const ours = name.isWithin(this.apex) && name.depth <= MAX_LABELS;
      const looped = answer.some((record) => record.name.equals(name));
      if (!ours || looped || answer.length >= MAX_ALIASES) return { flags: Flag.aa, answer };
    }
  }

  /** NS records below the apex hand that part of the zone to other servers. */
  private async referral(name: DnsName, type: number): Promise<Reply | undefined> {
    const deepest = type === RRType.DS ? name.depth - 1 : name.depth;
    for (let depth = this.apex.depth + 1; depth <= deepest; depth++) {
      const authority = await this.rrset(name.ancestor(depth), RRType.NS);
      if (authority.length === 0) continue;
      const hosts = authority
        .map(({ rdata }) => decodeRdata("NS", rdata).target)
        .filter((host) => host.isWithin(this.apex) && host.depth <= MAX_LABELS)
        .slice(0, MAX_GLUED_HOSTS);
      const glue = hosts.flatMap((host) => [this.rrset(host, RRType.A), this.rrset(host, RRType.AAAA)]);
      return { authority, additional: (await Promise.all(glue)).flat() };
    }
    return undefined;
  }

  /** The name's records or its alias: empty if it has neither, and undefined if it does not exist. */
  private async lookUp(name: DnsName, type: number): Promise<ResourceRecord[] | undefined> {
    const own = await this.dataAt(name, type);
    if (own) return own;
    let encloser = name.parent();
    while (!(await this.exists(encloser))) encloser = encloser.parent();
    const expanded = await this.dataAt(encloser.child("*"), type);
    if (expanded) return expanded.map((record) => ({ ...record, name }));
    // The chain cannot list the names below one, and NXDOMAIN for `_tcp` would hide `_443._tcp` (RFC 8020).
    const mayHaveDescendants = name.labels[0]?.startsWith("_") && (await this.chain.exists(encloser));
    return mayHaveDescendants ? [] : undefined;
  }

  private async dataAt(name: DnsName, type: number): Promise<ResourceRecord[] | undefined> {
    const records = type === RRType.ANY ? [] : await this.rrset(name, type);
    const found = records.length > 0 ? records : await this.rrset(name, RRType.CNAME);
    if (found.length > 0) return found;
    if (!(await this.exists(name))) return undefined;
    // Nor can it list the types at a name, so ANY gets the answer of RFC 8482.
    const hinfo = { cpu: fromByteString("RFC8482"), os: new Uint8Array() };
    return type === RRType.ANY ? [createRecord(name, "HINFO", this.options.maxTtl, hinfo)] : [];
  }

  /** The parent of a wildcard exists, even with no records of its own. */
  private async exists(name: DnsName): Promise<boolean> {
    if (name.equals(this.apex) || (await this.chain.exists(name))) return true;
    return name.labels[0] !== "*" && name.key.length + 2 <= MAX_NAME_BYTES && this.chain.exists(name.child("*"));
  }

  private async rrset(name: DnsName, type: number): Promise<ResourceRecord[]> {
    const stored = await this.chain.rrset(name, type);
    const records = stored.length === 0 && name.equals(this.apex) ? this.apexDefaults(type) : stored;
    const ttl = records.reduce((least, record) => Math.min(least, record.ttl), this.options.maxTtl);
    const single = type === RRType.CNAME || type === RRType.SOA;
    return (single ? records.slice(0, 1) : records).map((record) => ({ ...record, name, ttl }));
  }

  private apexDefaults(type: number): ResourceRecord[] {
    const { apex } = this;
    const { nameservers, maxTtl } = this.options;
    if (type === RRType.NS) return nameservers.map((target) => createRecord(apex, "NS", maxTtl, { target }));
    if (type !== RRType.SOA) return [];
    const timers = { serial: 1, refresh: 3600, retry: 600, expire: 604_800, minimum: NEGATIVE_TTL };
    const soa = { primary: nameservers[0] ?? apex, mailbox: apex.child("hostmaster"), ...timers };
    return [createRecord(apex, "SOA", maxTtl, soa)];
  }

  private async negativeSoa(): Promise<ResourceRecord[]> {
    const soa = await this.rrset(this.apex, RRType.SOA);
    return soa.map((record) => ({ ...record, ttl: Math.min(record.ttl, decodeRdata("SOA", record.rdata).minimum) }));
  }
}
