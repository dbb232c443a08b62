import {
  DnsName,
  formatRecord,
  parseRecord,
  parseType,
  type RecordInput,
  type ResourceRecord,
} from "../../../core/dns/index.js";
import { RefusedError } from "../errors.js";
import type { Name } from "../names.js";
import { describeTaken } from "../naming/name-state.js";
import { readEach } from "../read-each.js";
import type { DnsSetKey } from "../record-changes.js";
import type { Write } from "../resolver-writes.js";
import { listSome, type Sentence } from "../warnings.js";
import { browserWarnings } from "./browsers.js";
import { isSame, linesOf, without } from "./compare.js";
import { browsersNode, type Home, homeOf, twinOf } from "./homes.js";
import { describeSet, type ParsedDns, type RecordSet, toSets, withoutServerRecords } from "./input.js";
import { lintSets } from "./lint.js";
import { inCanonicalOrder } from "./read.js";
import { type StoredSet, type StoredZone, servedSets, setId, strayCopies } from "./stored.js";

export interface DnsEdits {
  /** Every DNS record at and under the name. Those that it lacks are removed. `parseDns` reads them from text. */
  zone?: ParsedDns | ResourceRecord[] | undefined;
  /** Each name and type given here is replaced as a whole set. */
  dns?: (RecordInput | ResourceRecord)[] | undefined;
  removeDns?: DnsSetKey[] | undefined;
  /** Moves the records that are stored where Handshake's browsers do not look. */
  moveDns?: boolean | undefined;
}

/** One line for each record, in printable text. */
export interface Difference {
  added: string[];
  removed: string[];
  /** Unchanged, but saved on another node. */
  moved: string[];
}

export interface Changes {
  /** The nodes that must exist and use the resolver. */
  nodes: Name[];
  writes: Write[];
  difference: Difference;
  warnings: Sentence[];
}

export function editsDns({ zone, dns = [], removeDns = [], moveDns }: DnsEdits): boolean {
  return zone !== undefined || dns.length > 0 || removeDns.length > 0 || moveDns === true;
}

/** The sets that the edits name. One with no records is to go. */
function namedSets(zone: StoredZone, edits: DnsEdits): { named: Map<string, RecordSet>; warnings: Sentence[] } {
  const served = servedSets(zone);
  const isStored = (record: ResourceRecord): boolean =>
    served.get(setId(record))?.records?.some((stored) => formatRecord(stored) === formatRecord(record)) === true;
  const given = Array.isArray(edits.zone) ? { records: edits.zone, warnings: [] } : edits.zone;
  const imported = withoutServerRecords(zone.apex, given?.records ?? [], isStored);
  const whole = toSets(zone.apex, imported.records);
  const typed = (edits.dns ?? []).map((record) => ("rdata" in record ? record : parseRecord(record)));
  const single = toSets(zone.apex, typed);
  const emptied = (edits.zone ? zone.sets : []).map(({ name, type }) => ({ name, type, records: [] }));
  const removed = (edits.removeDns ?? []).map(({ name, type }) => {
    return { name: DnsName.from(name.trim()), type: parseType(type), records: [] };
  });
  const absent = removed.filter((set) => !served.has(setId(set))).map(describeSet);
  return {
    named: new Map([...emptied, ...whole.sets, ...removed, ...single.sets].map((set) => [setId(set), set])),
    warnings: [
      ...(given?.warnings ?? []).map(({ line, message }) => `Line ${line}: ${message}`),
      ...imported.warnings,
      ...whole.warnings,
      ...single.warnings,
      absent.length > 0 && `There is nothing to remove at ${listSome(absent)}.`,
    ],
  };
}

function refuseTaken(set: RecordSet, { state }: Home): never {
  const remedy = state.kind === "sold" ? "Leave those records out." : "Leave those out, or reserve the name first.";
  throw new RefusedError(`${describeSet(set)} cannot be saved: ${describeTaken(state)}. ${remedy}`, "name_taken");
}

/** The writes that bring a zone to what the edits ask for. New sets are written before old ones go. */
export async function changeZone(zone: StoredZone, edits: DnsEdits): Promise<Changes> {
  const served = servedSets(zone);
  const { named, warnings } = namedSets(zone, edits);
  const kept = [...served.values()].flatMap(({ name, type, records }) =>
    records && !named.has(setId({ name, type })) ? { name, type, records } : [],
  );
  const strays = strayCopies(zone).flatMap((copy) => (named.has(setId(copy)) ? [] : { ...copy, records: [] }));
  const all = inCanonicalOrder([...named.values(), ...kept, ...strays]);
  const homed = await readEach(all, async (set) => ({
    set,
    home: await homeOf(zone, set.name),
    twin: await twinOf(zone, set.name),
  }));
  // A browser asks one node only, so the sets that belong on a node move there together.
  const touched = new Set(
    homed.flatMap(({ set, home }) => (named.get(setId(set))?.records.length ? home.name.node : [])),
  );
  const copiesOf = new Map<string, StoredSet[]>();
  for (const stored of zone.sets) copiesOf.set(setId(stored), [...(copiesOf.get(setId(stored)) ?? []), stored]);

  const difference: Difference = { added: [], removed: [], moved: [] };
  const saved: { set: RecordSet; home: Home }[] = [];
  const [writes, deletions]: [Write[], Write[]] = [[], []];
  const twins: Name[] = [];
  for (const { set, home, twin } of homed) {
    const id = setId(set);
    const [before, copies = []] = [served.get(id), copiesOf.get(id)];
    const [same, stays] = [isSame(before, set), set.records.length > 0];
    if (!named.has(id) && !edits.moveDns && !touched.has(home.name.node)) continue;
    if (stays && !home.usable) {
      if (same) continue;
      refuseTaken(set, home);
    }
    const stale = copies.filter(({ node }) => !stays || (node !== home.name.node && node !== twin?.node));
    deletions.push(...stale.map((copy) => ({ ...copy, records: [] })));
    if (stays && !(same && before?.node === home.name.node)) {
      writes.push({ ...set, node: home.name.node });
      saved.push({ set, home });
    }
    const copy = copies.find((each) => each.twin && each.served);
    const copied = stays && twin && !isSame(copy, set);
    if (copied) {
      writes.push({ ...set, node: twin.node });
      twins.push(twin);
    }
    difference.added.push(...without(linesOf(set), linesOf(before)));
    difference.removed.push(...without(linesOf(before ?? copy), linesOf(set)));
    if (stays && same && (stale.length > 0 || copied)) difference.moved.push(...linesOf(set));
  }

  const sets = saved.map(({ set }) => set);
  const deep = saved.some(({ set, home }) => home.name.node !== browsersNode(set.name).node);
  return {
    nodes: [...saved.map(({ home }) => home.name), ...twins],
    writes: [...writes, ...deletions],
    difference,
    warnings: [
      ...warnings,
      ...lintSets(
        zone.apex,
        sets,
        all.filter(({ records }) => records.length > 0),
      ),
      ...browserWarnings(
        zone.reader.at,
        sets.map(({ name }) => name),
        new Set(homed.flatMap(({ set, twin }) => (twin ? set.name.key : []))),
      ),
      deep &&
        `handover and Fingertip look on ${browsersNode(zone.apex).name}, which is not yours, so these need a gateway.`,
    ],
  };
}
