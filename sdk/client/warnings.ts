import { DnsName } from "../../core/dns/index.js";
import type { Snapshot } from "./connection.js";
import { passesEnsRules, unicodeTwin } from "./names.js";
import type { TldState } from "./state.js";
import type { PreparedTransaction } from "./transaction.js";

export type Sentence = string | false | null | undefined;

export function joinSentences(...sentences: Sentence[]): string {
  return sentences.filter(Boolean).join(" ");
}

const ITEMS_SHOWN = 5;

/** The first few, and how many more there are. */
export function listSome(items: readonly string[], separator: string = ", "): string {
  const more = items.length - ITEMS_SHOWN;
  return `${items.slice(0, ITEMS_SHOWN).join(separator)}${more > 0 ? ` and ${more} more` : ""}`;
}

export function withWarning(transaction: PreparedTransaction, ...sentences: Sentence[]): PreparedTransaction {
  const warning = joinSentences(...sentences);
  return warning
    ? { ...transaction, description: joinSentences(transaction.description, warning), warning }
    : transaction;
}

export function endsNames(tld: string): string {
  return `This ends every name and record that ${tld} has had on this chain, sold names too, for good.`;
}

/** For someone who pays for a name under the TLD. */
export function newOwnerRisk({ tld, token, record, epochOwner }: TldState): Sentence {
  const named = !token?.seal && record?.source === "chain" && record.owner;
  return (
    named &&
    named !== epochOwner &&
    `The oracle names another owner of ${tld}, ${named}, who can end every name under it.`
  );
}

/** For a payment to a registrar. */
export function unguardedPayment({ version }: Snapshot): Sentence {
  return (
    version === 1 &&
    "These contracts are of version 1: a payment goes through even if the fee or the token changes first."
  );
}

/** For someone who is about to pay for a name, or rely on it. */
export function ethersWarning(name: string): string | null {
  if (passesEnsRules(name)) return null;
  return `ethers, and wallets that apply ENS's rules as it does, cannot resolve ${name}.`;
}

/** The first release sells a punycode name without the node of its Unicode form. */
export function twinWarning({ version }: Snapshot, name: string): Sentence {
  return (
    version === 1 &&
    unicodeTwin(DnsName.from(name)) &&
    `The TLD's holder can answer for the Unicode form of ${name}, which Fingertip and ENS's libraries ask for.`
  );
}
