import fc from "fast-check";
import { expect, test } from "vitest";
import { fromBase32Hex, toBase32Hex } from "../../../core/dns/bytes.js";
import { DnsName, DnsSyntaxError } from "../../../core/dns/index.js";

const name = DnsName.from;

test("names sort as in RFC 4034 section 6.1", () => {
  const ordered = String.raw`example. a.example. yljkjljk.a.example. Z.a.example. zABC.a.EXAMPLE. z.example.
    \001.z.example. *.z.example. \200.z.example.`.split(/\s+/);
  const sorted = ordered.map((text) => name(text)).reverse();
  expect(sorted.sort((a, b) => a.compare(b)).map(String)).toEqual(ordered);
});

test("case is ignored for ASCII letters only", () => {
  expect(name("WWW.Example").equals(name("www.example."))).toBe(true);
  expect(name("\\192").equals(name("\\224"))).toBe(false);
});

test("a name is within another only at a label boundary", () => {
  expect(name("a.b.example").isWithin(name("B.example"))).toBe(true);
  expect(name("ab.example").isWithin(name("b.example"))).toBe(false);
  expect(name("a\\001b.example").isWithin(name("b.example"))).toBe(false);
  expect(name("example").isWithin(name("b.example"))).toBe(false);
});

test.each([
  ["bücher.example", "xn--bcher-kva.example."],
  ["💩", "xn--ls8h."],
  ["www。example", "www.example."],
  ["a\\.b\\255", "a\\.b\\255."],
  ["\\027[2J", "\\027[2J."],
])("%s is read as %s", (typed, shown) => {
  expect(name(typed).toString()).toBe(shown);
});

const label63 = "a".repeat(63);
test.each(["", "a..b", ".a", "a b", "a\\", "a\\256", "a\\1", `${label63}a`, `${label63}.`.repeat(3) + "a".repeat(62)])(
  "%j is refused",
  (text) => expect(() => name(text)).toThrow(DnsSyntaxError),
);

test("the longest name fits", () => {
  expect(name(`${label63}.`.repeat(3) + "a".repeat(61)).toCanonicalWire()).toHaveLength(255);
});

test("any bytes survive presentation format, as printable ASCII", () => {
  const label = fc.uint8Array({ minLength: 1, maxLength: 63 }).map((bytes) => String.fromCharCode(...bytes));
  const property = fc.property(fc.array(label, { maxLength: 3 }), (labels) => {
    const text = new DnsName(labels).toString();
    expect(text).toMatch(/^[!-~]+$/);
    expect(name(text).labels).toEqual(labels);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("base32hex matches RFC 4648, and refuses what is just outside its alphabet", () => {
  const encoded = ["", "co", "cpng", "cpnmu", "cpnmuog", "cpnmuoj1", "cpnmuoj1e8"];
  for (const [length, text] of encoded.entries()) {
    const bytes = new TextEncoder().encode("foobar".slice(0, length));
    expect(toBase32Hex(bytes)).toBe(text);
    expect(fromBase32Hex(text.toUpperCase())).toEqual(bytes);
  }
  for (const text of ["w0", "/0", ":0", "@0", "`0", "c", "cp"]) expect(() => fromBase32Hex(text)).toThrow("base32hex");
});
