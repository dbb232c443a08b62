import { zeroPadValue } from "ethers";
import { allPages, GraphClient, GraphError } from "../graph/index.js";
import { type Credit, type PendingDeposit, readCredits, readPendingDeposits } from "./account.js";
import type { Connection, Snapshot } from "./connection.js";
import { allRegistrars } from "./registrars.js";
import { type MintedTld, readNode } from "./state.js";

/** Everything that an account has on one chain, at one block. */
export interface Holdings {
  account: string;
  /** By name. */
  tokens: MintedTld[];
  /** `tld` is null for a deposit on a node that no request has named. */
  pendingDeposits: (PendingDeposit & { tld: string | null; node: string })[];
  credits: Credit[];
}

/** Nodes that the account may have something on. The contracts then say what is true. */
interface Candidates {
  tokens: string[];
  deposits: string[];
}

/** Owners hold thousands of TLDs, and providers limit requests in flight. */
const NODES_AT_ONCE = 25;

async function fromLogs(
  connection: Connection,
  at: Snapshot,
  account: string,
  firstBlock: number,
): Promise<Candidates> {
  const registrars = (await allRegistrars(at)).map(({ address }) => address);
  const transfer = at.contracts.nftld.interface.getEvent("Transfer").topicHash;
  const deposit = at.contracts.timeLockedRegistrar.interface.getEvent("PendingDepositChanged").topicHash;
  // Both events have the account as their second indexed argument, so one scan finds both.
  const filter = {
    address: [at.deployment.contracts.nftld, ...registrars],
    topics: [[transfer, deposit], null, zeroPadValue(account, 32)],
  };
  const logs = await connection.logs(at, filter, firstBlock);
  const nodes = (event: string, position: number): string[] =>
    logs.flatMap(({ topics }) => (topics[0] === event ? (topics[position] ?? []) : []));
  return { tokens: nodes(transfer, 3), deposits: nodes(deposit, 1) };
}

/** The subgraph only saves reading old logs. Those since its block are still read, and all of them if it is down. */
async function findCandidates(connection: Connection, at: Snapshot, account: string): Promise<Candidates> {
  const { graphUrl, startBlock, confirmations } = at.deployment;
  if (!graphUrl) return fromLogs(connection, at, account, startBlock);
  const graph = new GraphClient({ url: graphUrl });
  try {
    const indexed = Math.min((await graph.indexedBlock()).number, at.block);
    const [tokens, deposits, recent] = await Promise.all([
      allPages((page) => graph.tokensOf(account, page)),
      allPages((page) => graph.pendingDepositsOf(account, page)),
      fromLogs(connection, at, account, Math.max(startBlock, indexed - confirmations + 1)),
    ]);
    return {
      tokens: [...tokens.map(({ id }) => id), ...recent.tokens],
      deposits: [...deposits.map(({ node }) => node), ...recent.deposits],
    };
  } catch (error) {
    if (!(error instanceof GraphError)) throw error;
    return fromLogs(connection, at, account, startBlock);
  }
}

async function forEachNode<Item>(nodes: string[], read: (node: string) => Promise<Item[]>): Promise<Item[]> {
  const distinct = [...new Set(nodes)];
  const items: Item[] = [];
  for (let start = 0; start < distinct.length; start += NODES_AT_ONCE) {
    items.push(...(await Promise.all(distinct.slice(start, start + NODES_AT_ONCE).map(read))).flat());
  }
  return items;
}

export async function readHoldings(connection: Connection, typedAccount?: string): Promise<Holdings> {
  const account = await connection.account(typedAccount);
  const at = await connection.snapshot();
  const candidates = await findCandidates(connection, at, account);
  const tokens = await forEachNode(candidates.tokens, async (node) => {
    const { token, ...state } = await readNode(at, node);
    return token?.holder === account ? [{ ...state, token }] : [];
  });
  const pendingDeposits = await forEachNode(candidates.deposits, async (node) => {
    const deposits = (await readPendingDeposits(at, node, account)).filter(({ amount }) => amount > 0n);
    const tld = deposits.length > 0 ? await at.contracts.oracle.nameOf(node) : "";
    return deposits.map((deposit) => ({ tld: tld || null, node, ...deposit }));
  });
  tokens.sort((first, second) => (first.tld < second.tld ? -1 : 1));
  return { account, tokens, pendingDeposits, credits: await readCredits(at, account) };
}
