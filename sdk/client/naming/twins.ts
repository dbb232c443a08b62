// A punycode name under a TLD has a second node, that of its Unicode form. People see the two as one name.
import { DnsName } from "../../../core/dns/index.js";
import { type Name, unicodeTwin } from "../names.js";
import type { Call } from "../plan.js";
import { writeCalls, writeOf } from "../resolver-writes.js";
import type { Sentence } from "../warnings.js";
import type { NameReader, NameState } from "./name-state.js";
import { assign, handOver } from "./registry-calls.js";

/** @param name As a list spells it, so it may hold Unicode or a label's hash. */
function twinOfName(name: string): Name | undefined {
  return /^xn--[\w-]{1,59}\.[\w-]{1,63}$/.test(name) ? unicodeTwin(DnsName.from(name)) : undefined;
}

/** For the TLD's holder: hands a name's twin on empty, or its last owner's records would answer unseen. */
export async function passTwin(
  reader: NameReader,
  name: NameState,
  holder: string,
  to: string,
): Promise<{ calls: Call[]; warning?: Sentence }> {
  const { at } = reader;
  const twin = twinOfName(name.name);
  const { owner, resolver } = twin ? await reader.read(twin) : {};
  if (!twin || !owner || (owner === to && name.owner === to)) return { calls: [] };
  const ready = owner === holder && resolver === at.deployment.contracts.resolver;
  const clear = writeOf(at.contracts.resolver.interface.encodeFunctionData("clearRecords", [twin.node]));
  return {
    calls: [
      ...(ready ? [] : [assign(at, `Set up ${twin.name}.`, twin, holder, true)]),
      ...writeCalls(at, `Empty ${twin.name}`, [clear]),
      ...(to === holder ? [] : [handOver(at, twin, to)]),
    ],
    warning: owner !== name.owner && `This takes the node of ${twin.name} from ${owner}, and removes its records.`,
  };
}

/** For the owner of a given name. A sold name's twin moves with its token. */
export async function transferTwin(reader: NameReader, name: NameState, to: string): Promise<Call[]> {
  const twin = name.kind === "given" ? twinOfName(name.name) : undefined;
  return twin && (await reader.read(twin)).owner === name.owner ? [handOver(reader.at, twin, to)] : [];
}

/** Leaves out each twin whose name is listed too, with no other owner. */
export function withoutTwins<Listed extends { name: string; node: string; owner?: string | null }>(
  names: Listed[],
): Listed[] {
  const named = new Map(names.map((listed) => [twinOfName(listed.name)?.node, listed]));
  return names.filter(({ node, owner }) => !named.has(node) || named.get(node)?.owner !== owner);
}
