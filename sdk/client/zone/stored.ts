import { getBytes, keccak256 } from "ethers";
import { DnsFormatError, DnsName, decodeRecords, type ResourceRecord } from "../../../core/dns/index.js";
import type { Connection } from "../connection.js";
import { findChildren } from "../history/assignments.js";
import type { History } from "../history/history.js";
import { findSetKeys, type SetKey } from "../history/record-events.js";
import { type Name, nameOf, parentOf, unicodeTwin } from "../names.js";
import { NameReader, type NameState } from "../naming/name-state.js";
import { readEach } from "../read-each.js";

export interface StoredSet extends SetKey {
  /** Null if the bytes are not valid for the type. */
  records: ResourceRecord[] | null;
  /** False while its node uses another resolver or none, and for a sold name's set on the TLD's node. */
  served: boolean;
  /** Whether it is the copy on a punycode name's Unicode twin, which only Fingertip reads. */
  twin: boolean;
}

/** The DNS records at and under a name, on every node that its owner has. */
export interface StoredZone {
  name: Name;
  apex: DnsName;
  reader: NameReader;
  /** The name, or else the nearest above it that has been given out. */
  keeper: NameState;
  /** Those on the node nearest to their name come first. */
  sets: StoredSet[];
  /** Set for someone who may write one node's records, and so not those of its twin. */
  delegated?: boolean;
}

export function setId({ name, type }: Pick<SetKey, "name" | "type">): string {
  return `${type} ${name.key}`;
}

/** The sets that answer: of two for one name and type, the nearer. */
export function servedSets({ sets }: StoredZone): Map<string, StoredSet> {
  const served = new Map<string, StoredSet>();
  for (const set of sets) if (set.served && !set.twin && !served.has(setId(set))) served.set(setId(set), set);
  return served;
}

/** The copies that Fingertip is given, though the zone has no such set. */
export function strayCopies(zone: StoredZone): StoredSet[] {
  const served = servedSets(zone);
  return zone.sets.filter((set) => set.twin && set.served && !served.has(setId(set)));
}

/** The name, then each one above it. */
export function lineage(name: Name): Name[] {
  return name.labels.length === 0 ? [name] : [name, ...lineage(parentOf(name))];
}

export async function readKeeper(reader: NameReader, name: Name): Promise<NameState> {
  const state = await reader.read(name);
  return state.kind === "vacant" ? readKeeper(reader, parentOf(name)) : state;
}

function decodeSet(wire: string): ResourceRecord[] | null {
  try {
    return decodeRecords(getBytes(wire));
  } catch (error) {
    if (error instanceof DnsFormatError) return null;
    throw error;
  }
}

export async function readZone(connection: Connection, history: History, name: Name): Promise<StoredZone> {
  const apex = DnsName.from(name.name);
  const above = lineage(name);
  const below =
    name.labels.length === 0
      ? [...(await findChildren(history, name.node)).keys()]
      : [unicodeTwin(apex)?.node ?? []].flat();
  const found = await findSetKeys(history, [...below, ...above.map(({ node }) => node)], name);

  const reader = new NameReader(await connection.snapshot());
  const { contracts, deployment } = reader.at;
  const keeper = await readKeeper(reader, name);
  const keys = found.filter((key) => key.name.isWithin(apex));
  const sets = await readEach(keys, async (key) => {
    const twin = unicodeTwin(key.name);
    const holder = [...above, twin].find((each) => each?.node === key.node) ?? nameOf(key.name.ancestor(2).labels);
    const { owner, resolver } = await reader.read(holder);
    if (holder.node !== key.node || owner === null || owner !== keeper.owner) return [];
    const wire = await contracts.resolver.dnsRecord(key.node, keccak256(key.name.toCanonicalWire()), key.type);
    const fromTld = holder.labels.length === 0 && key.name.depth > 1;
    const sold = fromTld && (await reader.read(nameOf(key.name.ancestor(2).labels))).kind === "sold";
    const served = resolver === deployment.contracts.resolver && !sold;
    return wire === "0x"
      ? []
      : [{ set: { ...key, records: decodeSet(wire), served, twin: holder === twin }, depth: holder.labels.length }];
  });
  const nearestFirst = sets.flat().sort((first, second) => second.depth - first.depth);
  return { name, apex, reader, keeper, sets: nearestFirst.map(({ set }) => set) };
}
