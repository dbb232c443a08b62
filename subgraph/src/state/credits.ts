import { Address, BigInt, ethereum, store } from "@graphprotocol/graph-ts";
import { Credit, LockedCredit } from "../../generated/schema";
import { accountOf } from "./accounts";
import { eventId } from "./ids";

/** `TimeLockedHNSRegistrar.MAX_UNLOCKS`. */
const MAX_UNLOCKS = 32;

export function loadCredit(registrar: Address, account: Address): Credit {
  const id = `${registrar.toHexString()}-${account.toHexString()}`;
  const found = Credit.load(id);
  if (found !== null) return found;
  const credit = new Credit(id);
  credit.registrar = registrar.toHexString();
  credit.account = accountOf(account);
  credit.amount = BigInt.zero();
  credit.units = BigInt.zero();
  credit.lockedUnits = BigInt.zero();
  return credit;
}

export function lockCredit(event: ethereum.Event, account: Address, units: BigInt, until: BigInt): void {
  const credit = loadCredit(event.address, account);
  credit.lockedUnits = credit.lockedUnits.plus(units);
  credit.save();

  const locked = new LockedCredit(eventId(event));
  locked.credit = credit.id;
  locked.units = units;
  locked.until = until;
  locked.save();
}

/**
 * Drops the locked credits that a withdrawal freed. No event names them, so this picks as the contract does. The list
 * has no limit but its price: each entry is a takeover, and a whole deposit left locked.
 */
export function releaseLockedCredits(credit: Credit, now: BigInt): void {
  if (credit.lockedUnits.isZero()) return;
  const locked = credit.locked.load().sort(soonestFirst);
  for (let i = 0; i < locked.length && i < MAX_UNLOCKS && locked[i].until.le(now); i++) {
    credit.lockedUnits = credit.lockedUnits.minus(locked[i].units);
    store.remove("LockedCredit", locked[i].id);
  }
}

function soonestFirst(a: LockedCredit, b: LockedCredit): i32 {
  const byTime = BigInt.compare(a.until, b.until);
  return byTime == 0 ? BigInt.compare(a.units, b.units) : byTime;
}
