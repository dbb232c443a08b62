import { RRType } from "../dns/codes.js";
import type { DnsName } from "../dns/name.js";
import { decodeRdata } from "../dns/rdata.js";
import { describeKey, proveAbsence, provePresence } from "./evidence.js";
import { rejectReferral } from "./referral.js";
import { describe, type InsecureReason, type Step, type Subject, ValidationFailure } from "./result.js";
import { findRRset, type RRset } from "./rrset.js";
import type { Asking, Session } from "./session.js";
import type { InsecureZone, SecureZone, Zone } from "./zone.js";
import { type Ds, usableDs, ZoneKey } from "./zone-key.js";

type Path = Pick<Zone, "expires" | "trace">;

function extend(session: Session, path: Path, ttl: number, step: Step): Path {
  session.trace.add(step);
  return { expires: Math.min(path.expires, session.now + ttl), trace: [...path.trace, step] };
}

function endOfTrust(
  session: Session,
  path: Path,
  subject: Subject,
  reason: InsecureReason,
  detail: string,
): InsecureZone {
  const end = extend(session, path, Number.POSITIVE_INFINITY, { ...subject, security: "insecure", detail });
  return { ...end, security: "insecure", reason, message: describe(subject, detail) };
}

const tags = (numbers: number[]): string => [...new Set(numbers)].slice(0, 8).join(", ") || "none";

/** Goes from a zone's trusted DS records to its validated keys (RFC 4035 section 5.2). */
export function* enterZone(session: Session, path: Path, name: DnsName, ds: readonly Ds[]): Asking<Zone> {
  const subject = { name, type: RRType.DNSKEY };
  if (ds.length === 0) {
    const detail = "no DS record has both a known algorithm and a known digest type, so the zone counts as unsigned.";
    return endOfTrust(session, path, subject, "unsupported_algorithm", detail);
  }
  const response = yield* session.ask(subject);
  const rrset = findRRset(response.answer, name, RRType.DNSKEY);
  if (!rrset) {
    rejectReferral(subject, response);
    const detail = "the zone has a DS record, but serves no keys. Sign the zone, or remove the DS record.";
    throw new ValidationFailure("dnskey_missing", subject, detail);
  }
  if (rrset.records.length > session.limits.keys) {
    throw new ValidationFailure(
      "limit_exceeded",
      subject,
      `the zone is over the limit of ${session.limits.keys} keys.`,
    );
  }
  const keys = rrset.records.map((record) => new ZoneKey(record)).filter((key) => key.signsZone);
  const entryKeys = keys.filter((key) => ds.some((record) => key.matches(record)));
  if (entryKeys.length === 0) {
    const detail =
      `no key matches a DS record (DS key tags: ${tags(ds.map((record) => record.keyTag))}; ` +
      `the zone's: ${tags(keys.map((key) => key.tag))}). Publish the DS of the zone's present key.`;
    throw new ValidationFailure("ds_mismatch", subject, detail);
  }
  const { key, ttl } = session.verify(rrset, entryKeys);
  const detail = `keys ${tags(keys.map(({ tag }) => tag))}, signed by the trusted ${describeKey(key)}`;
  return { ...extend(session, path, ttl, { ...subject, security: "secure", detail }), security: "secure", name, keys };
}

/** The DNAME that redirects a name. The highest one hides any below it. */
export function findDname(answer: readonly RRset[], name: DnsName): RRset | undefined {
  const above = answer.filter((rrset) => rrset.type === RRType.DNAME && name.isBelow(rrset.name));
  return above.sort((a, b) => a.name.depth - b.name.depth)[0];
}

/** Takes one label down from a signed zone: into a signed child, into an unsigned one, or on within the zone. */
export function* descend(session: Session, parent: SecureZone, name: DnsName): Asking<Zone> {
  const subject = { name, type: RRType.DS };
  const response = yield* session.ask(subject);
  const { answer } = response;
  const until = (ttl: number): SecureZone => ({ ...parent, expires: Math.min(parent.expires, session.now + ttl) });

  const rrset = findRRset(answer, name, RRType.DS) ?? findDname(answer, name) ?? findRRset(answer, name, RRType.CNAME);
  if (rrset) {
    const { ttl, detail, insecure } = provePresence(session, parent, rrset, response);
    if (insecure) return endOfTrust(session, until(ttl), subject, insecure.reason, insecure.detail);
    if (rrset.type !== RRType.DS) return until(ttl);
    const path = extend(session, parent, ttl, { ...subject, security: "secure", detail });
    return yield* enterZone(session, path, name, usableDs(rrset.records.map(({ rdata }) => decodeRdata("DS", rdata))));
  }

  // Some parents answer a DS question with the referral to the child, which holds the same proof.
  if (!findRRset(response.authority, name, RRType.NS) || findRRset(response.authority, name, RRType.DS)) {
    rejectReferral(subject, response);
  }
  const absence = proveAbsence(session, parent, subject, response);
  const zone = until(absence.ttl);
  if (absence.kind === "insecure") return endOfTrust(session, zone, subject, absence.reason, absence.detail);
  if (absence.kind === "nxdomain") return { ...zone, deadEnd: true };
  if (!absence.atDelegation) return zone;
  const detail = `${parent.name} proves that this delegation has no DS record, so nothing below it is signed.`;
  return endOfTrust(session, zone, subject, "unsigned_delegation", detail);
}
