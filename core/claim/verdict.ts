import { DecodeError } from "../handshake/bytes.js";
import { expiryHeight, type NameState } from "../handshake/name-state.js";
import type { Network } from "../handshake/network.js";
import { type DsRecord, decodeResource, type ResourceRecord } from "../handshake/resource.js";
import { ZERO_ADDRESS } from "./address.js";
import { hip5Targets, type Nameserver, ordinaryNameservers } from "./nameservers.js";
import type { Question } from "./question.js";
import { readClaims, type TxtRecord } from "./txt.js";

/** Every reason, with the status that it gives. Only `gone` slashes. */
export const REASONS = {
  txt_on_chain: "owned",
  txt_dnssec: "owned",
  txt_missing: "unclaimed",
  txt_malformed: "unclaimed",
  txt_conflict: "unclaimed",
  name_unregistered: "gone",
  name_revoked: "gone",
  name_expired: "gone",
  resource_undecodable: "gone",
  ns_missing: "gone",
  ns_elsewhere: "gone",
  ns_conflict: "gone",
  ns_here: "here",
} as const;

export type Reason = keyof typeof REASONS;
export type Status = (typeof REASONS)[Reason];
export type Source = "chain" | "dnssec";

export interface Verdict {
  status: Status;
  reason: Reason;
  /** In EIP-55 form. The zero address unless the status is `owned`. */
  owner: string;
  /** `dnssec` only where the secure answer of the TLD's own zone decided. */
  source: Source;
  /** The Handshake height at which it holds. */
  height: number;
  /** The first height at which the name is expired, or `null` if it is not registered or is revoked. */
  expiryHeight: number | null;
  /** The reason in plain words. Printable ASCII, as are the warnings. */
  message: string;
  warnings: string[];
}

/** What the TLD's own zone says, validated from the proven DS. A bogus or silent zone is an error, not an answer. */
export type ZoneAnswer = { security: "secure"; records: readonly TxtRecord[] } | { security: "insecure" };

export interface Evidence {
  network: Network;
  height: number;
  /** The proven state, or `null` if the name is provably absent. */
  state: NameState | null;
  zone?: ZoneAnswer;
}

/** No verdict yet: ask these nameservers, then judge again with their answer as `zone`. */
export interface ZoneNeeded {
  status: "needs_zone";
  ds: DsRecord[];
  nameservers: Nameserver[];
}

type Finding = Pick<Verdict, "reason" | "message"> & Partial<Pick<Verdict, "owner" | "source" | "warnings">>;

function judgeName({ state, height, network }: Evidence): Finding | ResourceRecord[] {
  if (!state?.registered) return { reason: "name_unregistered", message: "The name is not registered on Handshake." };
  if (state.revoked !== 0) {
    return { reason: "name_revoked", message: `The name was revoked at height ${state.revoked}.` };
  }
  const expiry = expiryHeight(state, network);
  if (height >= expiry) return { reason: "name_expired", message: `The name expired at height ${expiry}.` };
  try {
    return decodeResource(state.data);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { reason: "resource_undecodable", message: `The name's records cannot be read: ${error.message}.` };
  }
}

function judgeTargets(records: ResourceRecord[], { registry, namespace }: Question): Finding | undefined {
  const ours = `${registry.toLowerCase()}._${namespace}.`;
  const targets = hip5Targets(records);
  if (targets.length === 0) return { reason: "ns_missing", message: "No NS record points at a registry." };
  const others = targets.filter((target) => target !== ours).join(" and ");
  if (!others) return undefined;
  return targets.includes(ours)
    ? { reason: "ns_conflict", message: `NS records point at this registry and also at ${others} Keep only one.` }
    : { reason: "ns_elsewhere", message: `The name points at another registry: ${others}` };
}

function judgeClaims(records: readonly TxtRecord[], namespace: string, source: Source): Finding {
  const { owners, faults, nearMisses } = readClaims(records, namespace);
  const where = source === "chain" ? "on Handshake" : "in the TLD's signed zone";
  const [owner] = owners;
  if (owners.length > 1) {
    const message = `TXT records ${where} name different owners: ${owners.join(", ")}. Keep only one.`;
    return { reason: "txt_conflict", source, message, warnings: faults };
  }
  if (owner) {
    const message = `The name points at this registry, and a TXT record ${where} names ${owner}.`;
    return { reason: source === "chain" ? "txt_on_chain" : "txt_dnssec", source, owner, message, warnings: faults };
  }
  const [fault, ...warnings] = faults;
  if (fault) return { reason: "txt_malformed", source, message: fault, warnings };
  const message = `The name points at this registry, but no xnhns= TXT record ${where} names an owner for it.`;
  return { reason: "txt_missing", source, message, warnings: nearMisses };
}

function find(question: Question, evidence: Evidence): Finding | ZoneNeeded {
  const records = judgeName(evidence);
  if (!Array.isArray(records)) return records;
  const gone = judgeTargets(records, question);
  if (gone) return gone;
  if (question.kind === "snitch") return { reason: "ns_here", message: "The name points at this registry." };

  const txt = records.flatMap((record) => (record.type === "TXT" ? [record.strings] : []));
  const onChain = judgeClaims(txt, question.namespace, "chain");
  if (onChain.reason !== "txt_missing") return onChain;

  const ds = records.filter((record) => record.type === "DS");
  const nameservers = ordinaryNameservers(records);
  if (ds.length === 0 || nameservers.length === 0) return onChain;
  const { zone } = evidence;
  if (!zone) return { status: "needs_zone", ds, nameservers };
  if (zone.security === "secure") return judgeClaims(zone.records, question.namespace, "dnssec");
  const insecure = "The TLD's zone does not count: no DS record has a known algorithm and digest.";
  return { ...onChain, warnings: [...(onChain.warnings ?? []), insecure] };
}

/** Turns evidence into a verdict. `question` must have been through `normalizeQuestion`. */
export function judge(question: Question, evidence: Evidence & { zone: ZoneAnswer }): Verdict;
export function judge(question: Question, evidence: Evidence): Verdict | ZoneNeeded;
export function judge(question: Question, evidence: Evidence): Verdict | ZoneNeeded {
  const finding = find(question, evidence);
  if ("status" in finding) return finding;
  const { reason, message, owner = ZERO_ADDRESS, source = "chain", warnings = [] } = finding;
  const { state, height, network } = evidence;
  const expiry = state?.registered && state.revoked === 0 ? expiryHeight(state, network) : null;
  return { status: REASONS[reason], reason, owner, source, height, expiryHeight: expiry, message, warnings };
}
