// Every registrar. The time-locked one's ABI holds the events of all three.
import { Address, BigInt, ethereum } from "@graphprotocol/graph-ts";
import { OracleRequest, Referral, Snitch, Takeover, Tld, Token } from "../../generated/schema";
import * as registrar from "../../generated/templates/Registrar/TimeLockedHNSRegistrar";
import { accountOf } from "../state/accounts";
import { loadCredit, lockCredit, releaseLockedCredits } from "../state/credits";
import { setDeposit, setPendingDeposit } from "../state/deposits";
import { registrarEvent } from "../state/history";
import { eventId } from "../state/ids";
import { count } from "../state/totals";

// Values of Solidity's `Status`.
const GONE = 3;
const HERE = 4;

export function handleRegistrarPendingDepositChanged(event: registrar.PendingDepositChanged): void {
  const node = event.params.node.toHexString();
  setPendingDeposit(event.address, event.params.node, event.params.account, event.params.units);
  // A deposit can be made for any node, even one that is no TLD.
  if (Tld.load(node) === null) return;
  const entry = registrarEvent(event, node, "pendingDepositChanged", accountOf(event.params.account));
  entry.units = event.params.units;
  entry.save();
}

export function handleRegistrarRegistered(event: registrar.Registered): void {
  const node = event.params.node.toHexString();
  const holder = accountOf(event.params.holder);
  setPendingDeposit(event.address, event.params.node, event.params.holder, BigInt.zero());
  const token = Token.load(node);
  if (token !== null) setDeposit(token, event.address, event.params.units);

  const entry = registrarEvent(event, node, "registered", holder);
  entry.units = event.params.units;
  if (event.params.referrer.notEqual(Address.zero())) {
    const referral = new Referral(entry.id);
    referral.tld = node;
    referral.referrer = accountOf(event.params.referrer);
    referral.holder = holder;
    referral.registrar = event.address.toHexString();
    referral.units = event.params.units;
    referral.timestamp = event.block.timestamp;
    referral.transactionID = event.transaction.hash;
    referral.save();
    count("referrals");
    entry.counterparty = referral.referrer;
  }
  entry.save();
}

export function handleRegistrarDepositIncreased(event: registrar.DepositIncreased): void {
  const token = Token.load(event.params.node.toHexString());
  if (token === null) return;
  setDeposit(token, event.address, event.params.units);
  const entry = registrarEvent(event, token.id, "depositIncreased", accountOf(event.params.holder));
  entry.units = event.params.units;
  entry.save();
}

export function handleRegistrarLocked(event: registrar.Locked): void {
  const token = Token.load(event.params.node.toHexString());
  if (token === null) return;
  token.lockedUntil = event.params.until;
  token.save();
  const entry = registrarEvent(event, token.id, "locked", token.owner);
  entry.lockedUntil = event.params.until;
  entry.save();
}

export function handleRegistrarMigratedIn(event: registrar.MigratedIn): void {
  const token = Token.load(event.params.node.toHexString());
  if (token === null) return;
  token.lockedUntil = BigInt.zero();
  setDeposit(token, event.address, event.params.units);
  const entry = registrarEvent(event, token.id, "migrated", token.owner);
  entry.counterparty = accountOf(event.params.fromRegistrar);
  entry.units = event.params.units;
  entry.save();
}

export function handleRegistrarUnregistered(event: registrar.Unregistered): void {
  const entry = registrarEvent(event, event.params.node.toHexString(), "unregistered", accountOf(event.params.holder));
  entry.units = event.params.units;
  entry.save();
}

export function handleRegistrarDisplaced(event: registrar.Displaced): void {
  const params = event.params;
  if (params.lockedUntil.gt(event.block.timestamp)) lockCredit(event, params.holder, params.units, params.lockedUntil);

  // The minting is still to come, and can only be to the oracle's owner.
  const newHolder = recordedOwner(params.node.toHexString());
  if (newHolder === null) return;
  const takeover = new Takeover(eventId(event));
  takeover.tld = params.node.toHexString();
  takeover.displaced = accountOf(params.holder);
  takeover.newHolder = newHolder;
  takeover.registrar = event.address.toHexString();
  takeover.units = params.units;
  takeover.lockedUntil = params.lockedUntil;
  takeover.timestamp = event.block.timestamp;
  takeover.transactionID = event.transaction.hash;
  takeover.save();
  count("takeovers");

  const entry = registrarEvent(event, takeover.tld, "takenOver", newHolder);
  entry.counterparty = takeover.displaced;
  entry.units = params.units;
  entry.lockedUntil = params.lockedUntil;
  entry.save();
}

export function handleRegistrarSnitchOpened(event: registrar.SnitchOpened): void {
  const snitch = newSnitch(event, event.params.requestId, event.params.node.toHexString(), event.params.snitch);
  snitch.bond = event.params.bond;
  snitch.save();
  setOpenSnitch(snitch.tld, snitch.id);
  const entry = registrarEvent(event, snitch.tld, "snitchOpened", snitch.snitch);
  entry.request = snitch.request;
  entry.save();
}

export function handleRegistrarSnitchSettled(event: registrar.SnitchSettled): void {
  const params = event.params;
  let snitch = Snitch.load(params.requestId.toString());
  // One that came with a proof was never open.
  if (snitch === null) snitch = newSnitch(event, params.requestId, params.node.toHexString(), params.snitch);

  const entry = registrarEvent(event, snitch.tld, "snitchExpired", snitch.snitch);
  snitch.outcome = "expired";
  if (params.outcome == GONE) {
    snitch.outcome = "slashed";
    entry.kind = "slashed";
    entry.units = params.rewardUnits;
    count("slashes");
  } else if (params.outcome == HERE) {
    snitch.outcome = "refuted";
    entry.kind = "snitchRefuted";
  }
  entry.request = snitch.request;
  entry.save();
  snitch.rewardUnits = params.rewardUnits;
  snitch.settledAt = event.block.timestamp;
  snitch.save();
  setOpenSnitch(snitch.tld, null);
}

export function handleRegistrarCredited(event: registrar.Credited): void {
  const credit = loadCredit(event.address, event.params.account);
  credit.amount = credit.amount.plus(event.params.amount);
  credit.units = credit.units.plus(event.params.units);
  credit.save();
}

export function handleRegistrarCreditWithdrawn(event: registrar.CreditWithdrawn): void {
  const credit = loadCredit(event.address, event.params.account);
  credit.amount = BigInt.zero();
  credit.units = BigInt.zero();
  releaseLockedCredits(credit, event.block.timestamp);
  credit.save();
}

function recordedOwner(node: string): string | null {
  const tld = Tld.load(node);
  const id = tld !== null ? tld.record : null;
  const record = id !== null ? OracleRequest.load(id) : null;
  return record !== null ? record.owner : null;
}

function newSnitch(event: ethereum.Event, requestId: BigInt, node: string, account: Address): Snitch {
  const snitch = new Snitch(requestId.toString());
  snitch.tld = node;
  snitch.snitch = accountOf(account);
  snitch.registrar = event.address.toHexString();
  snitch.request = snitch.id;
  snitch.bond = BigInt.zero();
  snitch.outcome = "open";
  snitch.rewardUnits = BigInt.zero();
  snitch.openedAt = event.block.timestamp;
  count("snitches");
  return snitch;
}

function setOpenSnitch(node: string, snitch: string | null): void {
  const token = Token.load(node);
  if (token === null) return;
  token.openSnitch = snitch;
  token.save();
}
