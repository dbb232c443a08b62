import { describe, expect, test } from "vitest";
import { formatRecord, parseZone, recordToJson } from "../../core/dns/index.js";
import { changesOf, formOf } from "../../web/pages/manage/record-form.js";

const ADDRESS = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
const zone = 'www A 192.0.2.1\nwww A 192.0.2.2\n@ TXT "a;b \\" c"';
const records = {
  name: "acme",
  node: "0x",
  owner: ADDRESS,
  resolver: ADDRESS,
  editable: true,
  addresses: { 60: ADDRESS, 0: "0x0014" },
  texts: { url: "https://acme.example", " odd ": " kept\n" },
  contentHash: null,
  dns: parseZone(zone, "acme").map(recordToJson),
  unreadableDns: [],
};
const stored = formOf(records);
const NOTHING = { addresses: {}, texts: {}, contentHash: undefined, dns: [], removeDns: [] };

const changes = (edit) => changesOf(records, { ...stored, ...edit });

describe("the records editor's changes", () => {
  test.each([
    ["an untouched form", {}],
    ["a blank row", { texts: [...stored.texts, { key: " ", value: "" }] }],
    ["spaces around a value", { address: ` ${ADDRESS} `, contentHash: " " }],
    ["the same zone, pasted with indents and CRLF", { zone: zone.replaceAll("\n", "\r\n\r\n \t") }],
  ])("are none for %s", (_, edit) => {
    expect(changes(edit)).toBeNull();
  });

  test("remove the old key of a renamed text, and leave the others alone", () => {
    const texts = stored.texts.with(0, { key: " website ", value: "https://acme.example" });
    expect(changes({ texts })).toEqual({ ...NOTHING, texts: { url: "", website: "https://acme.example" } });
  });

  test("remove cleared addresses", () => {
    expect(changes({ address: "", otherAddresses: [] })).toEqual({ ...NOTHING, addresses: { 60: "", 0: "" } });
  });

  test("replace a DNS set as a whole, and delete one that is no longer there", () => {
    const { dns, removeDns } = changes({ zone: "www A 192.0.2.1" });
    expect(dns.map(formatRecord)).toEqual(["www.acme.\t3600\tIN\tA\t192.0.2.1"]);
    expect(removeDns).toEqual([{ name: "acme.", type: 16 }]);
  });

  test.each([
    [{ texts: [{ key: "", value: "lost" }] }, "A record has a value, but no key."],
    [{ texts: [...stored.texts, { key: "url ", value: "x" }] }, 'Two records have the key "url".'],
    [{ otherAddresses: [{ key: "60", value: ADDRESS }] }, 'Two records have the coin type "60".'],
    [{ zone: "\nwww A 300.1.1.1" }, "line 2:"],
  ])("refuse %j", (edit, message) => {
    expect(() => changes(edit)).toThrow(message);
  });
});
