import { BigInt } from "@graphprotocol/graph-ts";
import { Totals } from "../../generated/schema";
import { ALL } from "./ids";

export function loadTotals(): Totals {
  const found = Totals.load(ALL);
  if (found !== null) return found;
  const totals = new Totals(ALL);
  totals.tokens = 0;
  totals.depositWei = BigInt.zero();
  totals.depositShares = BigInt.zero();
  totals.requests = 0;
  totals.proofs = 0;
  totals.snitches = 0;
  totals.slashes = 0;
  totals.takeovers = 0;
  totals.referrals = 0;
  totals.registrations = 0;
  return totals;
}

/** Adds to one of the counts. */
export function count(field: string, change: i32 = 1): void {
  const totals = loadTotals();
  totals.setI32(field, totals.getI32(field) + change);
  totals.save();
}
