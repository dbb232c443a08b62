import { ethereum } from "@graphprotocol/graph-ts";
import { TldEvent } from "../../generated/schema";
import { eventId, stamp } from "./ids";

/** An entry for a TLD's history, for the caller to complete and save. */
export function tldEvent(event: ethereum.Event, node: string, kind: string, account: string | null): TldEvent {
  const entry = new TldEvent(eventId(event));
  stamp(entry, event);
  entry.timestamp = event.block.timestamp;
  entry.tld = node;
  entry.kind = kind;
  entry.account = account;
  return entry;
}

/** The same, for an event of a registrar. */
export function registrarEvent(event: ethereum.Event, node: string, kind: string, account: string | null): TldEvent {
  const entry = tldEvent(event, node, kind, account);
  entry.registrar = event.address.toHexString();
  return entry;
}
