import { Bytes } from "@graphprotocol/graph-ts";
import { Account } from "../../generated/schema";

/** The account's id. It creates the account if need be, so that a reference to it resolves. */
export function accountOf(address: Bytes): string {
  const id = address.toHexString();
  if (Account.load(id) === null) new Account(id).save();
  return id;
}
