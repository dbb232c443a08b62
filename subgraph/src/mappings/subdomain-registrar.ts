import { Address, BigInt, store } from "@graphprotocol/graph-ts";
import {
  Domain,
  NameRegistered,
  NameRenewed,
  NameTransferred,
  Registration,
  SalesCredit,
  Scope,
  SubdomainRegistrar,
} from "../../generated/schema";
import * as events from "../../generated/templates/SubdomainRegistrar/SubdomainRegistrar";
import { accountOf } from "../state/accounts";
import { eventId, stamp, tokenNode } from "../state/ids";
import { learnLabel, revealLabel } from "../state/labels";
import { applyChange } from "../state/scopes";
import { count } from "../state/totals";

export function handleSubdomainRegistrarPricesSet(event: events.PricesSet): void {
  const registrar = SubdomainRegistrar.load(event.address.toHexString());
  if (registrar === null) return;
  registrar.yearlyPrices = event.params.yearlyPrices;
  registrar.save();
}

export function handleSubdomainRegistrarSalesPausedSet(event: events.SalesPausedSet): void {
  const registrar = SubdomainRegistrar.load(event.address.toHexString());
  if (registrar === null) return;
  registrar.salesPaused = event.params.paused;
  registrar.save();
}

export function handleSubdomainRegistrarRenewalsCapped(event: events.RenewalsCapped): void {
  const registrar = SubdomainRegistrar.load(event.address.toHexString());
  if (registrar === null) return;
  registrar.renewalsCapped = true;
  registrar.save();
}

export function handleSubdomainRegistrarTwinLeased(event: events.TwinLeased): void {
  const domain = Domain.load(event.params.node.toHexString());
  const twin = Domain.load(event.params.twin.toHexString());
  if (domain === null || twin === null) return;
  domain.twin = twin.id;
  domain.save();
  learnLabel(event.params.label);
  revealLabel(twin, event.params.label);
  twin.save();
  setExpiry(twin, event.params.expiry);
}

export function handleSubdomainRegistrarNameRegistered(event: events.NameRegistered): void {
  const domain = Domain.load(event.params.node.toHexString());
  if (domain === null) return;
  learnLabel(event.params.label);
  revealLabel(domain, event.params.label);
  domain.registration = domain.id;
  domain.save();

  const registration = new Registration(domain.id);
  registration.domain = domain.id;
  registration.labelName = event.params.label;
  registration.registrar = event.address.toHexString();
  registration.registrant = accountOf(event.params.owner);
  registration.live = true;
  registration.registrationDate = event.block.timestamp;
  setTerms(registration, domain, event.params.expiry, event.params.price, 1);
  count("registrations");

  const entry = new NameRegistered(eventId(event));
  stamp(entry, event);
  entry.registration = registration.id;
  entry.registrant = registration.registrant;
  entry.expiryDate = event.params.expiry;
  entry.cost = event.params.price;
  entry.save();
}

export function handleSubdomainRegistrarNameRenewed(event: events.NameRenewed): void {
  const domain = Domain.load(event.params.node.toHexString());
  const registration = Registration.load(event.params.node.toHexString());
  if (domain === null || registration === null) return;
  setTerms(registration, domain, event.params.expiry, event.params.price, 0);
  const twinId = domain.twin;
  const twin = twinId !== null ? Domain.load(twinId) : null;
  if (twin !== null) setExpiry(twin, event.params.expiry);

  const entry = new NameRenewed(eventId(event));
  stamp(entry, event);
  entry.registration = registration.id;
  entry.expiryDate = event.params.expiry;
  entry.cost = event.params.price;
  entry.save();
}

export function handleSubdomainRegistrarTransfer(event: events.Transfer): void {
  // Tokens are minted and burnt only within a sale, which has its own event.
  if (event.params.from.equals(Address.zero()) || event.params.to.equals(Address.zero())) return;
  const registration = Registration.load(tokenNode(event.params.tokenId));
  if (registration === null) return;
  registration.registrant = accountOf(event.params.to);
  registration.save();

  const entry = new NameTransferred(eventId(event));
  stamp(entry, event);
  entry.registration = registration.id;
  entry.newOwner = registration.registrant;
  entry.save();
}

export function handleSubdomainRegistrarCredited(event: events.Credited): void {
  if (event.params.amount.isZero()) return;
  const id = salesCreditId(event.address, event.params.account);
  const before = SalesCredit.load(id);
  const credit = new SalesCredit(id);
  credit.registrar = event.address.toHexString();
  credit.account = accountOf(event.params.account);
  credit.amount = before === null ? event.params.amount : before.amount.plus(event.params.amount);
  credit.save();
}

export function handleSubdomainRegistrarWithdrawn(event: events.Withdrawn): void {
  store.remove("SalesCredit", salesCreditId(event.address, event.params.account));
}

function salesCreditId(registrar: Address, account: Address): string {
  return `${registrar.toHexString()}-${account.toHexString()}`;
}

/** Books a sale or a renewal, and passes its expiry on to the name and all below it. */
function setTerms(registration: Registration, domain: Domain, expiry: BigInt, price: BigInt, sales: i32): void {
  registration.expiryDate = expiry;
  registration.cost = price;
  registration.save();

  const registrar = SubdomainRegistrar.load(registration.registrar);
  if (registrar === null) return;
  registrar.registrationCount += sales;
  registrar.revenue = registrar.revenue.plus(price);
  registrar.save();

  setExpiry(domain, expiry);
}

function setExpiry(domain: Domain, expiry: BigInt): void {
  const scope = Scope.load(domain.nameScope);
  if (scope === null) return;
  scope.expiryDate = expiry;
  applyChange(scope);
}
