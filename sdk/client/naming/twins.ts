// A punycode name under a TLD has a second node, that of its Unicode form. People see the two as one name.
import { DnsName } from "../../../core/dns/index.js";
import type { Snapshot } from "../connection.js";
import { type Name, unicodeTwin } from "../names.js";
import type { Call } from "../plan.js";
import { writeCalls } from "../resolver-writes.js";
import type { Sentence } from "../warnings.js";
import type { NameReader, NameState } from "./name-state.js";
import { assign, clearRecords, handOver, useResolver } from "./registry-calls.js";

/** @param name As a list spells it, so it may hold Unicode or a label's hash. */
function twinOfName(name: string): Name | undefined {
  return /^xn--[\w-]{1,59}\.[\w-]{1,63}$/.test(name) ? unicodeTwin(DnsName.from(name)) : undefined;
}

interface TwinMove {
  calls: Call[];
  warnings: Sentence[];
}

const NO_MOVE: TwinMove = { calls: [], warnings: [] };

/** Its last owner's records would otherwise go on answering, where the next does not look. */
function clear(at: Snapshot, twin: Name): Call[] {
  return writeCalls(at, `Empty ${twin.name}`, [clearRecords(at, twin)]);
}

function copyIsLost({ name }: NameState): string {
  return `Fingertip finds no DNS records of ${name} until its new owner runs: xnhns set ${name} --move-dns`;
}

/** For the TLD's holder: hands a name's twin on, empty. */
export async function passTwin(reader: NameReader, name: NameState, holder: string, to: string): Promise<TwinMove> {
  const { at } = reader;
  const twin = twinOfName(name.name);
  if (!twin) return NO_MOVE;
  const { owner, resolver } = await reader.read(twin);
  // A node that was given up keeps its resolver.
  if (!(owner ?? resolver) || (owner === to && name.owner === to)) return NO_MOVE;
  const ready = owner === holder && resolver === at.deployment.contracts.resolver;
  return {
    calls: [
      ...(ready ? [] : [assign(at, `Set up ${twin.name}.`, twin, holder, true)]),
      ...clear(at, twin),
      ...(to === holder ? [] : [handOver(at, twin, to)]),
    ],
    warnings: [
      owner && owner !== name.owner && `This takes the node of ${twin.name} from ${owner}, and removes its records.`,
      to === holder && copyIsLost(name),
    ],
  };
}

/** For the name's owner. A sold name's twin is moved and emptied by its token. */
export async function transferTwin(reader: NameReader, name: NameState, to: string): Promise<TwinMove> {
  const { at } = reader;
  const twin = twinOfName(name.name);
  const state = twin && (await reader.read(twin));
  if (!twin || !state?.owner || state.owner === to) return NO_MOVE;
  if (state.owner !== name.owner) return { calls: [], warnings: [`${state.owner} keeps the node of ${twin.name}.`] };
  const byToken = name.kind === "sold" && at.version > 1;
  return {
    calls: byToken ? [] : [...useResolver(at, state), ...clear(at, twin), handOver(at, twin, to)],
    warnings: [copyIsLost(name)],
  };
}

/** Leaves out each twin whose name is listed too, with no other owner. */
export function withoutTwins<Listed extends { name: string; node: string; owner?: string | null }>(
  names: Listed[],
): Listed[] {
  const named = new Map(names.map((listed) => [twinOfName(listed.name)?.node, listed]));
  return names.filter(({ node, owner }) => !named.has(node) || named.get(node)?.owner !== owner);
}
