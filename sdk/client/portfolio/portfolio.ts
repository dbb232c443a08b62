import { ZeroAddress } from "ethers";
import { tldNode } from "../../../core/claim/index.js";
import type { Connection } from "../connection.js";
import { UnavailableError } from "../errors.js";
import { findEverOwned, findOwners } from "../history/assignments.js";
import type { History } from "../history/history.js";
import { spellNodes } from "../history/spelling.js";
import { findTenures, type Tenures } from "../history/tenures.js";
import { type Name, parentOf, parseName } from "../names.js";
import { byName, NameReader, type NameState } from "../naming/name-state.js";
import type { Names } from "../naming/names.js";
import { withoutTwins } from "../naming/twins.js";
import { readEach } from "../read-each.js";
import type { MintedTld } from "../state.js";
import { listSome } from "../warnings.js";
import { Endings, type Notice } from "./endings.js";
import { findStaleAddresses } from "./former-holders.js";
import { type Mark, MarkReader, type Standing, unknownMark } from "./marks.js";

/** The adapter allows one caller only so many requests at once. */
const CHECKS_AT_ONCE = 10;
const NEVER_MINTED: Tenures = { holders: [], endings: [], holder: null, epochs: [] };

export interface MarkOptions {
  signal?: AbortSignal | undefined;
  /** Called for each TLD as soon as it is judged. */
  onMarks?: ((tld: string, standing: Standing) => void) | undefined;
}

export interface AccountNames {
  /** Names under TLDs, with those that have expired and can still be renewed. */
  subdomains: NameState[];
  /** The account's tokens that ended, and its names that went with another's. Newest first. */
  losses: Notice[];
}

/** What an owner should know about their names. */
export class Portfolio {
  constructor(
    private readonly connection: Connection,
    private readonly history: History,
    private readonly registry: Names,
  ) {}

  /** The risks to each token, by TLD. It asks the adapter about each, and marks what it could not tell. */
  async marks(tokens: MintedTld[], { signal, onMarks }: MarkOptions = {}): Promise<Map<string, Standing>> {
    const reader = new MarkReader(this.connection, signal);
    const inherited = await this.formerHolderMarks(tokens);
    const judge = async (state: MintedTld): Promise<[string, Standing]> => {
      const standing = await reader.read(state);
      standing.marks.push(...(inherited.get(state.tld) ?? []));
      onMarks?.(state.tld, standing);
      return [state.tld, standing];
    };
    return new Map(await readEach(tokens, judge, CHECKS_AT_ONCE));
  }

  /** An account's names under TLDs, and what it has lost. By default the client's own. */
  async names(typedAccount?: string): Promise<AccountNames> {
    const { connection, history } = this;
    const account = await connection.account(typedAccount);
    const stories = await findEverOwned(history, account);
    const nodes = [...stories].flatMap(([node, story]) => (story.some(({ owner }) => owner === account) ? node : []));
    const spelled = await spellNodes(connection, history, stories, nodes);
    const owned = Array.from(spelled, ([node, name]) => ({ node, name, tld: name.slice(name.lastIndexOf(".") + 1) }));
    const tenuresOf = await findTenures(
      history,
      owned.map(({ tld }) => tldNode(tld)),
    );

    const reader = new NameReader(await connection.snapshot());
    const endings = new Endings(connection);
    const toldOf = new Set(withoutTwins(owned));
    const found = await readEach(owned, async (located): Promise<{ state?: NameState; loss?: Notice }> => {
      const { node, name, tld } = located;
      const tenures = tenuresOf.get(tldNode(tld)) ?? NEVER_MINTED;
      if (name === tld) {
        const since = tenures.holders.findLast(({ owner }) => owner === account)?.id ?? "";
        const ending = tenures.endings.find(({ id, holder }) => id > since && holder === account);
        return { loss: ending && (await endings.ofToken(tld, ending)) };
      }
      const [state, story = []] = [await reader.read(located), stories.get(node)];
      const last = story.findLastIndex(({ owner }) => owner === account);
      if (state.owner === account || (state.kind === "sold" && last === story.length - 1)) return { state };
      if (!toldOf.has(located)) return {};
      return { loss: await endings.ofName(name, tld, tenures, story[last]?.id ?? "", story[last + 1]?.id) };
    });
    return {
      subdomains: withoutTwins(found.flatMap(({ state }) => state ?? [])).sort(byName),
      losses: found.flatMap(({ loss }) => loss ?? []).sort((first, second) => (second.time ?? 0) - (first.time ?? 0)),
    };
  }

  /** How a name ended, or what a former holder has left on it. */
  async notices(typed: string): Promise<Notice[]> {
    const name = parseName(typed);
    const tenures = (await findTenures(this.history, [tldNode(name.tld)])).get(tldNode(name.tld)) ?? NEVER_MINTED;
    return name.labels.length === 0 ? this.tldNotices(name, tenures) : this.subnameNotices(name, tenures);
  }

  private async tldNotices(name: Name, { holder, holders, endings }: Tenures): Promise<Notice[]> {
    const { connection, history } = this;
    const account = connection.hasAccount ? await connection.account() : undefined;
    const ending = endings.at(-1);
    const isNews = ending && holder !== ending.holder && holder !== account;
    const notices = isNews ? [await new Endings(connection).ofToken(name.name, ending)] : [];
    const former = new Set(holders.flatMap(({ owner }) => (owner === holder ? [] : owner)));
    if (holder === null || former.size === 0) return notices;

    notices.push(...(await findStaleAddresses(connection, history, [{ name, owners: holders }])));
    const under = await this.registry.under(name.name);
    const kept = under.flatMap((state) => (state.kind === "given" && former.has(state.owner ?? "") ? state.name : []));
    const message = `A former holder of ${name.name} still controls ${listSome(kept)}. Reserve each to take it back.`;
    return kept.length > 0 ? [...notices, { kind: "former_holder", name: name.name, message }] : notices;
  }

  private async subnameNotices(name: Name, tenures: Tenures): Promise<Notice[]> {
    const { connection, history } = this;
    const story = await findOwners(history, parentOf(name).node, name.node);
    const last = story.at(-1);
    if (!last || last.owner === ZeroAddress) return [];
    const reader = new NameReader(await connection.snapshot());
    if ((await reader.read(name)).owner === null) {
      const loss = await new Endings(connection).ofName(name.name, name.tld, tenures, last.id);
      return loss ? [loss] : [];
    }
    const registrar = await reader.registrarOf(name.tld);
    const owners = story.filter(({ owner }) => owner !== registrar);
    return findStaleAddresses(connection, history, [{ name, owners }]);
  }

  private async formerHolderMarks(tokens: MintedTld[]): Promise<Map<string, Mark[]>> {
    const passedOn = tokens.filter(
      ({ token, epochOwner }) => token.claimant !== token.holder || epochOwner !== token.holder,
    );
    try {
      const tenures = await findTenures(
        this.history,
        passedOn.map(({ node }) => node),
      );
      const owned = passedOn.map(({ tld, node }) => ({
        name: { name: tld, node },
        owners: tenures.get(node)?.holders ?? [],
      }));
      const notices = await findStaleAddresses(this.connection, this.history, owned);
      return new Map(
        notices.map(({ name, message }) => [name, [{ kind: "former_holder", label: "pays a former holder", message }]]),
      );
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      return new Map(passedOn.map(({ tld }) => [tld, [unknownMark("whether it still pays a former holder", error)]]));
    }
  }
}
