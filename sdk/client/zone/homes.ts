import type { DnsName } from "../../../core/dns/index.js";
import { type Name, nameOf, parentOf, unicodeTwin } from "../names.js";
import type { NameState } from "../naming/name-state.js";
import type { StoredZone } from "./stored.js";

/** The node that a name's DNS records are saved on. */
export interface Home {
  name: Name;
  state: NameState;
  /** Whether the zone's owner has it, or can make it. */
  usable: boolean;
}

/** Handshake's browsers ask the node of a name's last two labels. None of them asks for a wildcard. */
export function browsersNode(name: DnsName): Name {
  const { labels } = name.ancestor(2).toLowerCase();
  return nameOf(labels[0] === "*" ? labels.slice(1) : labels);
}

/** Where the browsers look, unless the zone lies deeper and its owner has no say there. */
export async function homeOf(zone: StoredZone, owner: DnsName): Promise<Home> {
  const { reader, keeper } = zone;
  const name = browsersNode(owner);
  const state = await reader.read(name);
  const usable = state.kind === "vacant" || (state.owner !== null && state.owner === keeper.owner);
  if (usable || zone.apex.depth <= 2) return { name, state, usable };
  return { name: zone.name, state: await reader.read(zone.name), usable: true };
}

/** The node that gets a copy of a punycode name's records, if the zone's owner has it or can make it. */
export async function twinOf({ reader, keeper, delegated }: StoredZone, owner: DnsName): Promise<Name | undefined> {
  const twin = unicodeTwin(owner);
  // The first release's resolver takes no such copy.
  if (!twin || reader.at.version === 1 || delegated) return undefined;
  const state = await reader.read(twin);
  const controller = state.kind === "vacant" ? await reader.read(parentOf(twin)) : state;
  return controller.owner === keeper.owner ? twin : undefined;
}
