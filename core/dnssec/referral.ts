import { Rcode, RRType } from "../dns/codes.js";
import { hasFlag } from "../dns/message.js";
import type { DnsName } from "../dns/name.js";
import { type Subject, ValidationFailure } from "./result.js";
import { type RRset, signersOf } from "./rrset.js";
import type { Response } from "./session.js";

/** For a response with no answer: the zone whose servers it points to, unless it is that zone's own denial. */
export function referredZone({ message, authority }: Response): DnsName | undefined {
  const ns = authority.find((rrset) => rrset.type === RRType.NS);
  if (!ns || hasFlag(message, "aa") || message.rcode !== Rcode.NOERROR) return undefined;
  const isDenial = (rrset: RRset): boolean =>
    rrset.type === RRType.SOA || (rrset !== ns && signersOf(rrset).some((signer) => signer.equals(ns.name)));
  return authority.some(isDenial) ? undefined : ns.name;
}

/** A referral must not pass for a denial, and a stub cannot follow it. */
export function rejectReferral(subject: Subject, response: Response): void {
  const zone = referredZone(response);
  if (!zone) return;
  const detail = `the server only refers to the nameservers of ${zone} Ask one of those, or a recursive resolver.`;
  throw new ValidationFailure("referral", subject, detail);
}
