import * as events from "../../generated/ReverseRegistrar/ReverseRegistrar";
import { Domain, NameChanged } from "../../generated/schema";
import { eventId, stamp } from "../state/ids";
import { learnLabel, revealLabel } from "../state/labels";
import { loadResolver } from "../state/resolvers";

/** It comes before the registry's `NewOwner` or after it, by which function was called. */
export function handleReverseRegistrarReverseClaimed(event: events.ReverseClaimed): void {
  const label = event.params.addr.toHexString().slice(2);
  learnLabel(label);
  const domain = Domain.load(event.params.node.toHexString());
  if (domain === null) return;
  revealLabel(domain, label);
  domain.save();
}

export function handleReverseRegistrarNameChanged(event: events.NameChanged): void {
  const resolver = loadResolver(event.address, event.params.node.toHexString());
  resolver.name = event.params.name.length > 0 ? event.params.name : null;
  resolver.save();

  const entry = new NameChanged(eventId(event));
  stamp(entry, event);
  entry.resolver = resolver.id;
  entry.name = event.params.name;
  entry.save();
}
