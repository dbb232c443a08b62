import { formatRecord, parseZone, type ResourceRecord } from "../../../core/dns/index.js";
import { ETH_COIN_TYPE, InvalidInputError, type NameRecords, type RecordChanges } from "../../../sdk/client/index.js";

export interface Pair {
  key: string;
  value: string;
}

/** A name's records as the editor's fields hold them. */
export interface RecordForm {
  address: string;
  contentHash: string;
  texts: Pair[];
  /** By coin type. */
  otherAddresses: Pair[];
  /** In zone file format. */
  zone: string;
}

function pairsOf(values: Record<string, string>): Pair[] {
  return Object.entries(values).map(([key, value]) => ({ key, value }));
}

export function formOf({ addresses, contentHash, texts, dns }: NameRecords): RecordForm {
  const { [ETH_COIN_TYPE]: address = "", ...others } = addresses;
  return {
    address,
    contentHash: contentHash ?? "",
    texts: pairsOf(texts),
    otherAddresses: pairsOf(others),
    zone: dns.map(({ name, ttl, type, text }) => `${name} ${ttl} ${type} ${text}`).join("\n"),
  };
}

/** An empty value stands for a removal. What the user did not touch is kept byte for byte. */
function changedPairs(before: Pair[], after: Pair[], keyName: string): Record<string, string> {
  const old = new Map(before.map(({ key, value }) => [key, value]));
  const wanted = new Map<string, string>();
  for (const pair of after.filter(({ key, value }) => old.has(key) || `${key}${value}`.trim() !== "")) {
    const key = old.has(pair.key) ? pair.key : pair.key.trim();
    if (key === "" && !old.has(key)) throw new InvalidInputError(`A record has a value, but no ${keyName}.`);
    if (wanted.has(key)) throw new InvalidInputError(`Two records have the ${keyName} "${key}". Keep one.`);
    wanted.set(key, pair.value === old.get(key) ? pair.value : pair.value.trim());
  }
  const all = [...new Set([...old.keys(), ...wanted.keys()])];
  const changed = all.filter((key) => (old.get(key) ?? "") !== (wanted.get(key) ?? ""));
  return Object.fromEntries(changed.map((key) => [key, wanted.get(key) ?? ""]));
}

function setsOf(zone: string, origin: string): Map<string, ResourceRecord[]> {
  // In a zone file an indented line continues the name above, which pasted text seldom means.
  const records = parseZone(zone.replace(/^[^\S\n]+/gm, ""), origin);
  const sets = new Map<string, ResourceRecord[]>();
  for (const record of records) {
    const key = `${record.name.toLowerCase()} ${record.type}`;
    sets.set(key, [...(sets.get(key) ?? []), record]);
  }
  return sets;
}

function changedSets(before: string, after: string, origin: string): Pick<RecordChanges, "dns" | "removeDns"> {
  const [old, wanted] = [setsOf(before, origin), setsOf(after, origin)];
  const text = (set: ResourceRecord[] = []): string => set.map(formatRecord).join("\n");
  return {
    dns: [...wanted].flatMap(([key, set]) => (text(set) === text(old.get(key)) ? [] : set)),
    removeDns: [...old].flatMap(([key, [first]]) =>
      first && !wanted.has(key) ? [{ name: first.name.toString(), type: first.type }] : [],
    ),
  };
}

/** What must be written to get from the stored records to the form. Null if nothing. */
export function changesOf(records: NameRecords, form: RecordForm): RecordChanges | null {
  const before = formOf(records);
  const coins = ({ address, otherAddresses }: RecordForm): Pair[] => [
    { key: String(ETH_COIN_TYPE), value: address },
    ...otherAddresses,
  ];
  const addresses = changedPairs(coins(before), coins(form), "coin type");
  const texts = changedPairs(before.texts, form.texts, "key");
  const contentHash = form.contentHash.trim() === before.contentHash ? undefined : form.contentHash;
  const { dns = [], removeDns = [] } = changedSets(before.zone, form.zone, records.name);
  const size = Object.keys(addresses).length + Object.keys(texts).length + dns.length + removeDns.length;
  return size > 0 || contentHash !== undefined ? { addresses, texts, contentHash, dns, removeDns } : null;
}
