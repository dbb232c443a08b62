import { ETH_COIN_TYPE } from "../coins.js";
import type { Connection } from "../connection.js";
import { RefusedError } from "../errors.js";
import { findChildren } from "../history/assignments.js";
import type { History } from "../history/history.js";
import { spellNodes } from "../history/spelling.js";
import { parseName } from "../names.js";
import { type Call, makePlan, type Plan, SMALL_CALL_GAS } from "../plan.js";
import { readEach } from "../read-each.js";
import { planRecords } from "../record-plan.js";
import type { Tokens } from "../tokens.js";
import { ethersWarning, type Sentence } from "../warnings.js";
import { readAddress, readPrimary, resolveAddress } from "./addresses.js";
import { planGift, reserveCalls } from "./assigning.js";
import { byName, NameReader, type NameState, requireOwner } from "./name-state.js";
import { handOver } from "./registry-calls.js";
import { transferTwin, withoutTwins } from "./twins.js";

/** Who has a TLD or a name under one, and changing that. Each `to` is an address or a name. */
export class Names {
  constructor(
    private readonly connection: Connection,
    private readonly history: History,
    private readonly tokens: Tokens,
  ) {}

  async read(typed: string): Promise<NameState> {
    const name = parseName(typed);
    return new NameReader(await this.connection.snapshot()).read(name);
  }

  /** An address as it is typed, or that of a name on this chain. */
  resolve(addressOrName: string): Promise<string> {
    return resolveAddress(this.connection, addressOrName);
  }

  /** The account's primary name, if that resolves back to the account. */
  async primary(typedAccount?: string): Promise<string | null> {
    const account = await this.connection.account(typedAccount);
    return readPrimary(await this.connection.snapshot(), account);
  }

  /** The names directly under a name that are reserved, given or sold, by name. */
  async under(typed: string): Promise<NameState[]> {
    const { connection, history } = this;
    const { name, node, tld } = parseName(typed);
    const children = await findChildren(history, node);
    const names = await spellNodes(connection, history, children, [...children.keys()], new Map([[node, name]]));
    const reader = new NameReader(await connection.snapshot());
    const states = await readEach([...names], ([child, spelled]) => reader.read({ name: spelled, node: child, tld }));
    return withoutTwins(states.filter(({ kind }) => kind !== "vacant")).sort(byName);
  }

  /** A TLD or a name under one, with its records as they are. */
  async planTransfer(typed: string, recipient: string): Promise<Plan> {
    const name = parseName(typed);
    const to = await this.resolve(recipient);
    const reader = new NameReader(await this.connection.snapshot());
    const state = await reader.read(name);
    const owner = requireOwner(state);
    if (owner === to) return makePlan(this.connection, []);
    const { call, warnings } = await this.transferCall(reader, state, to);
    const address = await readAddress(reader.at, name, ETH_COIN_TYPE).catch(() => null);
    const paysSeller = address === owner && `${name.name} will resolve to ${owner} until its new owner changes that.`;
    // The twin goes first, so that a stopped run resumes.
    const twin = await transferTwin(reader, state, to);
    return makePlan(this.connection, [...twin.calls, call], [...warnings, paysSeller, ...twin.warnings]);
  }

  /** For the parent's owner. The name starts afresh, and resolves to `to`. The parent's owner can take it back. */
  async planGive(typed: string, to: string): Promise<Plan> {
    return planGift(this.connection, parseName(typed), await this.resolve(to));
  }

  /** For the parent's owner: keeps names from being sold, or takes given ones back. */
  async planReserve(typed: string[]): Promise<Plan> {
    const names = typed.map(parseName);
    const [at, account] = await Promise.all([this.connection.snapshot(), this.connection.account()]);
    const { calls, warnings } = await reserveCalls(new NameReader(at), names, account);
    return makePlan(this.connection, calls, warnings);
  }

  /** Null removes the primary name. A name of the account's own that has no address is given the account's first. */
  async planPrimary(typed: string | null): Promise<Plan> {
    const { connection } = this;
    const name = typed === null ? undefined : parseName(typed);
    const [at, account] = await Promise.all([connection.snapshot(), connection.account()]);
    const calls: Call[] = [];
    const warnings: Sentence[] = [];
    const address = name ? await readAddress(at, name, ETH_COIN_TYPE) : account;
    if (name && address !== account) {
      if (address || requireOwner(await new NameReader(at).read(name)) !== account) {
        const why = `${name.name} resolves to ${address ?? "no address"}, so nobody would believe it of ${account}.`;
        throw new RefusedError(`${why} Its owner must set its address first.`, "other_address");
      }
      const pointing = await planRecords(connection, this.history, name, { addresses: { [ETH_COIN_TYPE]: account } });
      calls.push(...pointing.steps);
      warnings.push(...pointing.warnings);
    }

    const { reverseRegistrar, registry } = at.contracts;
    const [to, wanted] = [at.deployment.contracts.reverseRegistrar, name?.name ?? ""];
    const node = await reverseRegistrar.node(account);
    const [resolver, stored] = await Promise.all([registry.resolver(node), reverseRegistrar.name(node)]);
    if (stored !== wanted || (resolver !== to && (name || BigInt(resolver) !== 0n))) {
      const description = name
        ? `Make ${wanted} the primary name of ${account}.`
        : `Remove the primary name of ${account}.`;
      const data = reverseRegistrar.interface.encodeFunctionData("setName", [wanted]);
      calls.push({ description, to, data, gas: SMALL_CALL_GAS });
    }
    return makePlan(connection, calls, [...warnings, name && ethersWarning(name.name)]);
  }

  private async transferCall(
    reader: NameReader,
    state: NameState,
    to: string,
  ): Promise<{ call: Call; warnings: Sentence[] }> {
    const { name, node, tld, kind } = state;
    const owner = requireOwner(state);
    if (kind === "tld") {
      const { warning = "", description, ...call } = await this.tokens.prepareTransfer(tld, to);
      const left = `Names under ${tld}, such as those that hold its DNS records, keep their owners.`;
      return {
        call: { ...call, description: description.replace(warning, "").trim() },
        warnings: [warning, `${left} The new holder can take back any that was not sold.`],
      };
    }
    if (kind === "given") return { call: handOver(reader.at, state, to), warnings: [] };
    const registrar = await reader.registrarOf(tld);
    const token = reader.at.contracts.subdomainRegistrar(registrar).interface;
    const data = token.encodeFunctionData("safeTransferFrom(address,address,uint256)", [owner, to, node]);
    return { call: { description: `Give ${name} to ${to}.`, to: registrar, data, gas: SMALL_CALL_GAS }, warnings: [] };
  }
}
