import { AbiCoder, hexlify, keccak256, randomBytes, ZeroAddress } from "ethers";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { InvalidNameError, unicodeTld } from "../../core/claim/index.js";
import { addressField, parseVersioned } from "../deployment/fields.js";
import type { SubdomainRegistrar } from "../generated/index.js";
import type { Connection, Snapshot } from "./connection.js";
import { InvalidInputError, RefusedError } from "./errors.js";
import { type Name, parseName } from "./names.js";
import { readTld } from "./state.js";
import { type BlockedStep, blocked } from "./steps.js";
import { requireSales } from "./subdomain-sales.js";
import { type PreparedTransaction, prepare } from "./transaction.js";
import { formatDuration, YEAR } from "./units.js";
import { ethersWarning, joinSentences, newOwnerRisk, twinWarning, withWarning } from "./warnings.js";

const ORDER_VERSION = 2;
const REMEMBERED_QUOTES = 10_000;

const unpricedOrderSchema = z.object({
  version: z.literal(1),
  name: z.string(),
  owner: addressField,
  /** In seconds. */
  duration: z.int().positive(),
  secret: z.string().regex(/^0x[0-9a-f]{64}$/),
});

const orderSchema = z.discriminatedUnion("version", [
  unpricedOrderSchema,
  unpricedOrderSchema.extend({
    version: z.literal(ORDER_VERSION),
    /** The most that the buyer agreed to pay, in wei. */
    price: z.string().regex(/^\d{1,78}$/, "must be a whole number of wei"),
  }),
]);

/** A purchase in progress, as plain JSON. Keep it, in private, from before the commitment until the purchase. */
export type SubdomainOrder = z.output<typeof orderSchema>;

/** Checks an order that was read back from storage. */
export function parseSubdomainOrder(value: unknown): SubdomainOrder {
  return parseVersioned(orderSchema, ORDER_VERSION, value, "The saved order");
}

export interface SubdomainQuote {
  name: string;
  available: boolean;
  /** In wei: to buy it, or to renew it if it is sold. */
  price: bigint;
  /** Null unless the name is in force. */
  owner: string | null;
  /** Null if it was never sold. */
  expiry: number | null;
  /** The most that renewing a sold name for this long can ever cost, in wei. Null unless the prices are capped. */
  renewalCap: bigint | null;
  /** What a buyer must have read before paying. */
  warning: string | null;
}

export type PurchaseStep =
  | { action: "commit" | "buy"; message: string; price: bigint }
  | { action: "wait"; message: string; secondsLeft: number }
  | BlockedStep<"unavailable">
  /** Show `price`. If the buyer agrees, go on with `acceptPrice(order, price)`. */
  | (BlockedStep<"price_risen" | "price_unseen"> & { price: bigint })
  | { action: "done"; message: string; warning?: string };

function parseSubdomain(typed: string, duration: number): Name & { label: string } {
  const name = parseName(typed);
  const [label, ...deeper] = name.labels;
  if (!label || deeper.length > 0) throw new InvalidNameError(`${name.name} is not one label under a TLD.`);
  if (!Number.isSafeInteger(duration) || duration < 1) throw new InvalidInputError("A lease lasts whole seconds.");
  return { ...name, label };
}

/** Whether a label is punycode that nobody gets by typing the Unicode form, and so could only pass for another. */
function isLookAlike(label: string): boolean {
  return label.startsWith("xn--") && unicodeTld(label) === label;
}

function checkedPrice(price: bigint): bigint {
  if (typeof price !== "bigint" || price < 0n) throw new InvalidInputError("A price is a bigint of wei, from 0 up.");
  return price;
}

function renewalPrice(at: Snapshot, registrar: SubdomainRegistrar, label: string, duration: number): Promise<bigint> {
  return at.version === 1 ? registrar.priceOf(label, duration) : registrar.renewalPriceOf(label, duration);
}

async function renewalCap(
  at: Snapshot,
  registrar: SubdomainRegistrar,
  node: string,
  duration: number,
): Promise<bigint | null> {
  if (at.version === 1 || !(await registrar.renewalsCapped())) return null;
  return ((await registrar.yearlyPriceAtPurchase(node)) * BigInt(duration) + BigInt(YEAR - 1)) / BigInt(YEAR);
}

/** The registrar's `makeCommitment`, worked out here so that the node does not learn the secret. */
function commitmentOf(
  registrar: SubdomainRegistrar,
  label: string,
  { owner, duration, secret }: SubdomainOrder,
): string {
  const types = ["address", "string", "address", "uint64", "bytes32"];
  return keccak256(AbiCoder.defaultAbiCoder().encode(types, [registrar.target, label, owner, duration, secret]));
}

/** Buying a name under a TLD: commit, wait a minute, buy. The wait keeps others from taking the name first. */
export class Subdomains {
  /** What `quote` last gave, by duration and name. It bounds a caller who names no price. */
  private readonly quoted = new LRUCache<string, bigint>({ max: REMEMBERED_QUOTES });

  constructor(private readonly connection: Connection) {}

  /** @param typed A whole name, as in `alice.mytld`. */
  async quote(typed: string, duration: number): Promise<SubdomainQuote> {
    const quote = await this.lookUp(typed, duration);
    this.quoted.set(`${duration} ${quote.name}`, quote.price);
    return quote;
  }

  /**
   * A new order with a fresh secret. Nothing is sent.
   * @param maxPrice The price that the buyer saw, in wei. By default this client's last quote, or else today's price.
   */
  async order(typed: string, duration: number, owner?: string, maxPrice?: bigint): Promise<SubdomainOrder> {
    const { name, label } = parseSubdomain(typed, duration);
    if (isLookAlike(label)) throw new InvalidNameError(`${label} is not the punycode of any name that can be typed.`);
    const account = await this.connection.account(owner);
    const price = this.priceSeen(name, duration, maxPrice) ?? (await this.lookUp(name, duration)).price;
    const secret = hexlify(randomBytes(32));
    return { version: ORDER_VERSION, name, owner: account, duration, secret, price: `${price}` };
  }

  /** The same order, with its commitment, at a price that the buyer has agreed to. Save it in place of the old. */
  acceptPrice(order: SubdomainOrder, price: bigint): SubdomainOrder {
    return { ...order, version: ORDER_VERSION, price: `${checkedPrice(price)}` };
  }

  /** What the order needs now. */
  async next(order: SubdomainOrder): Promise<PurchaseStep> {
    const { name, owner, duration } = order;
    const { tld, label } = parseSubdomain(name, duration);
    const { available, price, owner: holder, renewalCap: cap } = await this.lookUp(name, duration);
    if (holder === owner) {
      // Anyone can complete an order, and the TLD's holder can do so at a price of their own.
      const dearer = cap !== null && "price" in order && cap > BigInt(order.price);
      const warning = dearer && `It was bought at another price: renewing it can cost ${this.connection.amount(cap)}.`;
      return { action: "done", message: `${owner} holds ${name}.`, ...(warning && { warning }) };
    }
    if (!available) return blocked("unavailable", `${name} is taken, or sales under ${tld} are paused.`);
    if (!("price" in order)) {
      const message = `This order was saved without a price. ${name} costs ${this.connection.amount(price)} now.`;
      return { ...blocked("price_unseen", message), price };
    }
    const seen = BigInt(order.price);
    if (price > seen) return { ...blocked("price_risen", this.risen(name, seen, price)), price };

    const at = await this.connection.snapshot();
    const registrar = await requireSales(at, tld);
    const [committedAt, shortest, longest] = await Promise.all([
      registrar.committedAt(commitmentOf(registrar, label, order)),
      registrar.MIN_COMMITMENT_AGE(),
      registrar.MAX_COMMITMENT_AGE(),
    ]);
    const age = at.time - Number(committedAt);
    if (age > longest)
      return { action: "commit", message: `Commit to buying ${name}, without showing the name.`, price };
    const secondsLeft = Number(shortest) - age;
    if (secondsLeft <= 0) return { action: "buy", message: `Buy ${name} for ${formatDuration(duration)}.`, price };
    return { action: "wait", message: `${name} can be bought in ${formatDuration(secondsLeft)}.`, secondsLeft };
  }

  /** The transaction for the order's next step, which must be `commit` or `buy`. */
  async prepare(order: SubdomainOrder): Promise<PreparedTransaction> {
    const { name, owner, duration, secret } = order;
    const { tld, label } = parseSubdomain(name, duration);
    const step = await this.next(order);
    if (step.action === "blocked") throw new RefusedError(step.message, step.reason);
    if (!("price" in step)) throw new RefusedError(step.message, step.action);
    const at = await this.connection.snapshot();
    const registrar = await requireSales(at, tld);
    const call =
      step.action === "commit"
        ? registrar.commit.populateTransaction(commitmentOf(registrar, label, order))
        : registrar.register.populateTransaction(label, owner, duration, secret, step.price, { value: step.price });
    const transaction = await prepare(this.connection, step.message, call);
    return withWarning(transaction, ethersWarning(name), twinWarning(at, name), newOwnerRisk(await readTld(at, tld)));
  }

  /** @param maxPrice As for `order`. The transaction's `value` is the price, and it never pays more. */
  async prepareRenew(typed: string, duration: number, maxPrice?: bigint): Promise<PreparedTransaction> {
    const { name, tld, label } = parseSubdomain(typed, duration);
    const seen = this.priceSeen(name, duration, maxPrice);
    const at = await this.connection.snapshot();
    const registrar = await requireSales(at, tld);
    const price = await renewalPrice(at, registrar, label, duration);
    if (seen !== undefined && price > seen) throw new RefusedError(this.risen(name, seen, price), "price_risen");
    const call = registrar.renew.populateTransaction(label, duration, price, { value: price });
    const transaction = await prepare(this.connection, `Renew ${name} for ${formatDuration(duration)}.`, call);
    return withWarning(transaction, newOwnerRisk(await readTld(at, tld)));
  }

  private priceSeen(name: string, duration: number, given: bigint | undefined): bigint | undefined {
    return given === undefined ? this.quoted.get(`${duration} ${name}`) : checkedPrice(given);
  }

  private risen(name: string, seen: bigint, price: bigint): string {
    return `The price of ${name} has risen from ${this.connection.amount(seen)} to ${this.connection.amount(price)}.`;
  }

  private async lookUp(typed: string, duration: number): Promise<SubdomainQuote> {
    const { name, node, tld, label } = parseSubdomain(typed, duration);
    const at = await this.connection.snapshot();
    const registrar = await requireSales(at, tld);
    const [price, available, owner, expiry] = await Promise.all([
      registrar.priceOf(label, duration),
      registrar.available(label),
      at.contracts.registry.owner(node),
      registrar.expiryOf(node),
    ]);
    const sold = !available && expiry > 0n;
    return {
      name,
      available: available && !isLookAlike(label),
      price: sold ? await renewalPrice(at, registrar, label, duration) : price,
      owner: owner === ZeroAddress ? null : owner,
      expiry: Number(expiry) || null,
      renewalCap: sold ? await renewalCap(at, registrar, node, duration) : null,
      warning: joinSentences(ethersWarning(name), twinWarning(at, name)) || null,
    };
  }
}
