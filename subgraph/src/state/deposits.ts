import { Address, BigInt, Bytes, store } from "@graphprotocol/graph-ts";
import { PendingDeposit, Registrar, Token } from "../../generated/schema";
import { accountOf } from "./accounts";
import { loadTotals } from "./totals";

function countsInWei(registrar: Registrar): bool {
  return registrar.kind == "plain" || registrar.kind == "timeLocked";
}

/** Adds a token to its registrar's sums and to the totals, or with a `sign` of -1 takes it out. */
export function tally(token: Token, sign: i32): void {
  const id = token.registrar;
  const registrar = id !== null ? Registrar.load(id) : null;
  if (registrar === null) return;
  const units = token.depositUnits.times(BigInt.fromI32(sign));
  registrar.tokenCount += sign;
  registrar.depositUnits = registrar.depositUnits.plus(units);
  registrar.save();

  const totals = loadTotals();
  if (countsInWei(registrar)) totals.depositWei = totals.depositWei.plus(units);
  else if (registrar.kind == "highValue") totals.depositShares = totals.depositShares.plus(units);
  totals.save();
}

/** Records where a token's deposit is and how large, and saves the token. */
export function setDeposit(token: Token, address: Address, units: BigInt): void {
  const registrar = Registrar.load(address.toHexString());
  if (registrar === null) return;
  tally(token, -1);
  token.registrar = registrar.id;
  token.depositUnits = units;
  token.deposit = countsInWei(registrar) ? units : null;
  token.save();
  tally(token, 1);
}

export function setPendingDeposit(address: Address, node: Bytes, account: Address, units: BigInt): void {
  const registrar = Registrar.load(address.toHexString());
  if (registrar === null) return;
  const id = `${registrar.id}-${node.toHexString()}-${account.toHexString()}`;
  const before = PendingDeposit.load(id);
  registrar.pendingUnits = registrar.pendingUnits.plus(before === null ? units : units.minus(before.units));
  registrar.save();

  if (units.isZero()) {
    if (before !== null) store.remove("PendingDeposit", id);
    return;
  }
  const pending = new PendingDeposit(id);
  pending.registrar = registrar.id;
  pending.account = accountOf(account);
  pending.node = node;
  pending.tld = node.toHexString();
  pending.units = units;
  pending.save();
}
