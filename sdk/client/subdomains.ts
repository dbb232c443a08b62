import { AbiCoder, hexlify, keccak256, randomBytes, ZeroAddress } from "ethers";
import { z } from "zod";
import { InvalidNameError } from "../../core/claim/index.js";
import { addressField, parseVersioned } from "../deployment/fields.js";
import type { SubdomainRegistrar } from "../generated/index.js";
import type { Connection } from "./connection.js";
import { InvalidInputError, RefusedError } from "./errors.js";
import { type Name, parseName } from "./names.js";
import { type BlockedStep, blocked } from "./steps.js";
import { requireSales } from "./subdomain-sales.js";
import { type PreparedTransaction, prepare } from "./transaction.js";
import { formatDuration } from "./units.js";

const ORDER_VERSION = 1;

const orderSchema = z.object({
  version: z.literal(ORDER_VERSION),
  name: z.string(),
  owner: addressField,
  /** In seconds. */
  duration: z.int().positive(),
  secret: z.string().regex(/^0x[0-9a-f]{64}$/),
});

/** A purchase in progress, as plain JSON. Keep it, in private, from before the commitment until the purchase. */
export type SubdomainOrder = z.output<typeof orderSchema>;

/** Checks an order that was read back from storage. */
export function parseSubdomainOrder(value: unknown): SubdomainOrder {
  return parseVersioned(orderSchema, ORDER_VERSION, value, "The saved order");
}

export interface SubdomainQuote {
  name: string;
  available: boolean;
  /** In wei, to buy or to renew. */
  price: bigint;
  /** Null unless the name is in force. */
  owner: string | null;
  /** Null if it was never sold. */
  expiry: number | null;
}

export type PurchaseStep =
  | { action: "commit" | "buy"; message: string; price: bigint }
  | { action: "wait"; message: string; secondsLeft: number }
  | BlockedStep<"unavailable">
  | { action: "done"; message: string };

function parseSubdomain(typed: string, duration: number): Name & { label: string } {
  const name = parseName(typed);
  const [label, ...deeper] = name.labels;
  if (!label || deeper.length > 0) throw new InvalidNameError(`${name.name} is not one label under a TLD.`);
  if (!Number.isSafeInteger(duration) || duration < 1) throw new InvalidInputError("A lease lasts whole seconds.");
  return { ...name, label };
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
  constructor(private readonly connection: Connection) {}

  /** @param typed A whole name, as in `alice.mytld`. */
  async quote(typed: string, duration: number): Promise<SubdomainQuote> {
    const { name, node, tld, label } = parseSubdomain(typed, duration);
    const at = await this.connection.snapshot();
    const registrar = await requireSales(at, tld);
    const [price, available, owner, expiry] = await Promise.all([
      registrar.priceOf(label, duration),
      registrar.available(label),
      at.contracts.registry.owner(node),
      registrar.expiryOf(node),
    ]);
    return { name, available, price, owner: owner === ZeroAddress ? null : owner, expiry: Number(expiry) || null };
  }

  /** A new order with a fresh secret. Nothing is sent. */
  async order(typed: string, duration: number, owner?: string): Promise<SubdomainOrder> {
    const { name } = parseSubdomain(typed, duration);
    const secret = hexlify(randomBytes(32));
    return { version: ORDER_VERSION, name, owner: await this.connection.account(owner), duration, secret };
  }

  /** What the order needs now. */
  async next(order: SubdomainOrder): Promise<PurchaseStep> {
    const { name, owner, duration } = order;
    const { tld, label } = parseSubdomain(name, duration);
    const { available, price, owner: holder } = await this.quote(name, duration);
    if (holder === owner) return { action: "done", message: `${owner} holds ${name}.` };
    if (!available) return blocked("unavailable", `${name} is taken, or sales under ${tld} are paused.`);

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
    if (!("price" in step)) throw new RefusedError(step.message, step.action === "blocked" ? step.reason : step.action);
    const registrar = await requireSales(await this.connection.snapshot(), tld);
    const call =
      step.action === "commit"
        ? registrar.commit.populateTransaction(commitmentOf(registrar, label, order))
        : registrar.register.populateTransaction(label, owner, duration, secret, step.price, { value: step.price });
    return prepare(this.connection, step.message, call);
  }

  async prepareRenew(typed: string, duration: number): Promise<PreparedTransaction> {
    const { name, tld, label } = parseSubdomain(typed, duration);
    const registrar = await requireSales(await this.connection.snapshot(), tld);
    const price = await registrar.priceOf(label, duration);
    const call = registrar.renew.populateTransaction(label, duration, price, { value: price });
    return prepare(this.connection, `Renew ${name} for ${formatDuration(duration)}.`, call);
  }
}
