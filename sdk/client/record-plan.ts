import type { Connection, Snapshot } from "./connection.js";
import type { History } from "./history/history.js";
import type { Name } from "./names.js";
import { NameReader, type NameState, requireControl, requireOwner } from "./naming/name-state.js";
import { assign, leavesResolver, spellOut, useResolver } from "./naming/registry-calls.js";
import { type Call, makePlan, type Plan } from "./plan.js";
import { type Write, writeCalls } from "./resolver-writes.js";
import { changeValues, type ValueEdits } from "./value-changes.js";
import type { Sentence } from "./warnings.js";
import { changeZone, type Difference, type DnsEdits, editsDns } from "./zone/changes.js";
import { lineage, readKeeper, readZone } from "./zone/stored.js";

export type RecordEdits = ValueEdits & DnsEdits;

export interface RecordPlan extends Plan {
  difference: Difference;
}

/** Whether the owner has let the account write this one name's records, and nothing more. */
async function isDelegate({ contracts }: Snapshot, keeper: NameState, account: string): Promise<boolean> {
  const owner = requireOwner(keeper);
  if (owner === account || !(await contracts.resolver.isApprovedFor(owner, keeper.node, account))) return false;
  return !(await contracts.registry.isApprovedForAll(owner, account));
}

/** Makes the names that do not exist yet, parents first, and points each of `wanted` at the resolver. */
async function setUp(
  reader: NameReader,
  wanted: Name[],
  owner: string,
): Promise<{ calls: Call[]; made: Name[]; warnings: Sentence[] }> {
  const { at } = reader;
  const holdsRecords = new Set(wanted.map(({ node }) => node));
  const names = new Map(wanted.flatMap((name) => lineage(name).reverse()).map((name) => [name.node, name]));
  const states = await Promise.all([...names.values()].map(async (name) => ({ name, state: await reader.read(name) })));
  const made = states.flatMap(({ name, state }) => (state.kind === "vacant" ? name : []));
  const existing = states.flatMap(({ state }) =>
    state.kind !== "vacant" && holdsRecords.has(state.node) ? state : [],
  );
  return {
    calls: [
      ...existing.flatMap((state) => useResolver(at, state)),
      ...made.map((name) => assign(at, `Create ${name.name} for ${owner}.`, name, owner, holdsRecords.has(name.node))),
    ],
    made,
    warnings: existing.map((state) => leavesResolver(at, state)),
  };
}

export async function planRecords(
  connection: Connection,
  history: History,
  name: Name,
  edits: RecordEdits,
): Promise<RecordPlan> {
  const zone = editsDns(edits) ? await readZone(connection, history, name) : undefined;
  const reader = zone?.reader ?? new NameReader(await connection.snapshot());
  const { at } = reader;
  const [keeper, account] = [await readKeeper(reader, name), await connection.account()];
  const delegated = await isDelegate(at, keeper, account);
  const owner = delegated ? requireOwner(keeper) : await requireControl(at, keeper, account);
  const writable = zone && delegated ? { ...zone, delegated, sets: zone.sets.filter(({ twin }) => !twin) } : zone;
  const values = await changeValues(connection, at, name, edits);
  const parts = writable ? [values, await changeZone(writable, edits)] : [values];

  const { calls, made, warnings } = await setUp(
    reader,
    parts.flatMap(({ nodes }) => nodes),
    owner,
  );
  // A DNS record spells its node already.
  const spelled = values.nodes.length > 0 ? made : [];
  const writes: Write[] = [...spelled.map((each) => spellOut(at, each)), ...parts.flatMap((part) => part.writes)];
  const plan = await makePlan(
    connection,
    [...calls, ...writeCalls(at, `Save the records of ${name.name}`, writes)],
    [...warnings, ...parts.flatMap((part) => part.warnings)],
  );
  const lines = (kind: keyof Difference): string[] => parts.flatMap(({ difference }) => difference[kind]);
  return { ...plan, difference: { added: lines("added"), removed: lines("removed"), moved: lines("moved") } };
}
