import { type RecordJson, recordToJson } from "../../../core/dns/index.js";
import { readEach } from "../read-each.js";
import type { DnsSetKey } from "../record-changes.js";
import { isSame } from "./compare.js";
import { homeOf, twinOf } from "./homes.js";
import { type StoredSet, type StoredZone, servedSets, setId, strayCopies } from "./stored.js";

/** The DNS records at and under a name that its owner keeps, on whichever node. */
export interface Zone {
  name: string;
  /** In canonical order. */
  records: RecordJson[];
  /** Sets whose bytes are not valid for their type. They can be replaced or removed. */
  unreadable: DnsSetKey[];
  /** Names with records where only a gateway finds them, or others where Fingertip looks. `records.plan` with `moveDns` mends that. */
  misplaced: string[];
}

export function inCanonicalOrder<Set extends Pick<StoredSet, "name" | "type">>(sets: Iterable<Set>): Set[] {
  return [...sets].sort((first, second) => first.name.compare(second.name) || first.type - second.type);
}

export async function describeZone(zone: StoredZone): Promise<Zone> {
  const sets = inCanonicalOrder(servedSets(zone).values());
  const copies = new Map(zone.sets.flatMap((set) => (set.twin && set.served ? [[setId(set), set]] : [])));
  const unfound = await readEach(zone.sets, async (set) => {
    if (!set.served || set.twin || !set.records) return [];
    const home = await homeOf(zone, set.name);
    const lacksCopy = !isSame(copies.get(setId(set)), set) && (await twinOf(zone, set.name)) !== undefined;
    return home.usable && (home.name.node !== set.node || lacksCopy) ? [set] : [];
  });
  const misplaced = inCanonicalOrder([...unfound.flat(), ...strayCopies(zone)]);
  return {
    name: zone.name.name,
    records: sets.flatMap(({ records }) => records ?? []).map(recordToJson),
    unreadable: sets.flatMap(({ name, type, records }) => (records ? [] : { name: name.toString(), type })),
    misplaced: [...new Set(misplaced.map(({ name }) => name.toString().slice(0, -1)))],
  };
}
