import { BigInt } from "@graphprotocol/graph-ts";
import { Domain, Registration, Resolver, Scope } from "../../generated/schema";
import { ZERO_ADDRESS } from "./ids";

/** The expiry of a scope that has none. */
export function never(): BigInt {
  return BigInt.fromU64(u64.MAX_VALUE);
}

/** Works out the fields that ENS queries read, from the stored ones and the name's scopes, and saves the name. */
export function publish(domain: Domain): void {
  const tldScope = Scope.load(domain.tldScope);
  const nameScope = Scope.load(domain.nameScope);
  if (tldScope === null || nameScope === null) return;
  const inForce = tldScope.live && nameScope.live;
  const live = inForce && domain.storedOwner != ZERO_ADDRESS;
  if (live != domain.live) countChild(domain.parent, live ? 1 : -1);

  const resolverId = inForce ? domain.storedResolver : null;
  const resolver = resolverId !== null ? Resolver.load(resolverId) : null;
  domain.live = live;
  domain.owner = inForce ? domain.storedOwner : ZERO_ADDRESS;
  domain.resolver = resolverId;
  domain.resolvedAddress = resolver !== null ? resolver.addr : null;
  domain.ttl = inForce ? domain.storedTtl : null;
  domain.expiryDate = nameScope.expiryDate.notEqual(never()) ? nameScope.expiryDate : null;
  domain.registrant = live && domain.registration !== null ? domain.storedOwner : null;
  domain.save();
  setRegistrationLive(domain, live);
}

export function setRegistrationLive(domain: Domain, live: boolean): void {
  const registration = domain.registration !== null ? Registration.load(domain.id) : null;
  if (registration === null || registration.live == live) return;
  registration.live = live;
  registration.save();
}

function countChild(parentId: string | null, change: i32): void {
  const parent = parentId !== null ? Domain.load(parentId) : null;
  if (parent === null) return;
  parent.subdomainCount += change;
  parent.save();
}
