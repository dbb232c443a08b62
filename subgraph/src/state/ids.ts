import { BigInt, ByteArray, Bytes, crypto, Entity, ethereum } from "@graphprotocol/graph-ts";

export const ZERO_ADDRESS = "0x0000000000000000000000000000000000000000";
export const ROOT = "0x0000000000000000000000000000000000000000000000000000000000000000";
export const ADDR_REVERSE = "0x91d1777781884d03a6757a803996e38de2a42967fb37eeaca72729271025a9e2";
/** The id of an entity that there is one of. */
export const ALL = "all";

/** Padded, so that ids sort by time. */
export function eventId(event: ethereum.Event): string {
  return `${event.block.number.toString().padStart(12, "0")}-${event.logIndex.toString().padStart(6, "0")}`;
}

export function hashLabel(label: string): Bytes {
  return Bytes.fromByteArray(crypto.keccak256(ByteArray.fromUTF8(label)));
}

export function childNode(parent: Bytes, labelhash: Bytes): string {
  return crypto.keccak256(parent.concat(labelhash)).toHexString();
}

/** An ERC-721 id is its name's node. */
export function tokenNode(tokenId: BigInt): string {
  return `0x${tokenId.toHexString().slice(2).padStart(64, "0")}`;
}

/** Sets the fields that every history entity has. */
export function stamp(entity: Entity, event: ethereum.Event): void {
  entity.setI32("blockNumber", event.block.number.toI32());
  entity.setBytes("transactionID", event.transaction.hash);
}
