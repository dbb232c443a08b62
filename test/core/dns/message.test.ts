import fc from "fast-check";
import { expect, test } from "vitest";
import {
  createMessage,
  DnsFormatError,
  decodeMessage,
  decodeRdata,
  encodeMessage,
  encodeRdata,
  formatMessage,
  formatRdata,
  parseZone,
  Rcode,
  type ResourceRecord,
  RRType,
} from "../../../core/dns/index.js";
import { memoryZone, mutations } from "../../support/dns.js";

const bytes = (hex: string) => Buffer.from(hex.replaceAll(" ", ""), "hex");
const QUESTION = "01 7a 00 0001 0001";
const withAnswers = (count: number, hex: string) =>
  bytes(`0001 8000 0001 ${count.toString(16).padStart(4, "0")} 0000 0000 ${QUESTION} ${hex}`);

test("names in known types are expanded, and other types stay opaque", () => {
  const { answer } = decodeMessage(
    withAnswers(2, "c00c 000f 0001 00000001 0006 000a 01ff c00c   c00c 001e 0001 80000001 0002 c00c"),
  );
  expect(answer.map(formatRdata)).toEqual(["10 \\255.z.", "\\# 2 C00C"]);
  expect(answer.map(({ ttl }) => ttl)).toEqual([1, 0]);
});

test("EDNS and its extended response code go both ways, and owners keep their case", () => {
  const message = createMessage({
    id: 7,
    rcode: Rcode.BADVERS,
    answer: parseZone("www.example. A 192.0.2.1\nWWW.example. A 192.0.2.2"),
    edns: { udpSize: 1232, version: 0, dnssecOk: true },
  });
  expect(decodeMessage(encodeMessage(message))).toEqual(message);
});

/** One opaque record that holds a chain of pointers, and a second whose owner follows the chain. */
function pointerChain(pointers: number) {
  const start = 31;
  const to = (offset: number) => (0xc000 | offset).toString(16);
  const links = Array.from({ length: pointers - 1 }, (_, index) => to(index === 0 ? 12 : start + 2 * (index - 1)));
  const length = (2 * links.length).toString(16).padStart(4, "0");
  const second = `${to(start + 2 * (links.length - 1))} ff00 0001 00000000 0000`;
  return withAnswers(2, `c00c ff00 0001 00000000 ${length} ${links.join("")} ${second}`);
}

test("a name may have 32 compression pointers", () => {
  expect(decodeMessage(pointerChain(32)).answer[1].name.toString()).toBe("z.");
});

const OPT = "00 0029 04d0 00000000 0000";
test.each([
  ["ends early", bytes("0001 8000")],
  ["ends early", withAnswers(0xffff, "")],
  ["left over", withAnswers(0, "00")],
  ["does not point backwards", withAnswers(1, "c013")],
  ["does not point backwards", withAnswers(1, "0161 c013")],
  ["more than 32 compression pointers", pointerChain(33)],
  ["reserved byte 64", withAnswers(1, "40")],
  ["longer than 255 bytes", withAnswers(1, `${"0161".repeat(127)} c00c`)],
  ["bad A record", withAnswers(1, "c00c 0001 0001 00000000 0005 0102030405")],
  ["bad CNAME record", withAnswers(1, "c00c 0005 0001 00000000 0002 0161 00")],
  ["windows are out of order", withAnswers(1, "c00c 002f 0001 00000000 0007 00 000140 000140")],
  ["OPT record is repeated or out of place", withAnswers(1, OPT)],
  ["OPT record is repeated or out of place", bytes(`0001 8000 0000 0000 0000 0002 ${OPT} ${OPT}`)],
])("refused: %s (%#)", (message, packet) => {
  expect(() => decodeMessage(packet)).toThrow(message);
});

test("fuzz: a packet is refused with DnsFormatError, or prints safely and encodes to the same message", () => {
  const text = '@ MX 1 mail\n@ TXT "a" "b"\n@ AAAA ::1\n@ CAA 0 issue "x"\n@ NAPTR 1 2 "u" "s" "r" n\n*.w SRV 1 2 3 t';
  const nsec3 = { iterations: 1, salt: Uint8Array.of(1), optOut: false };
  const seeds = [memoryZone("z", text), memoryZone("z", text, { nsec3 })].flatMap((zone) =>
    ["z MX", "z TXT", "z AAAA", "z CAA", "z NAPTR", "z DNSKEY", "a.w.z SRV", "no.z A"].map((question) => {
      const [name, type] = question.split(" ");
      const response = { ...zone.respond(name, type), edns: { udpSize: 512, version: 0, dnssecOk: true } };
      // Keys and signatures are random, and would make the run differ each time.
      const fixed = (record) => ({ ...record, rdata: withoutKeyMaterial(record) });
      return encodeMessage({
        ...response,
        answer: response.answer.map(fixed),
        authority: response.authority.map(fixed),
      });
    }),
  );
  const seen = { accepted: 0, refused: 0 };
  const property = fc.property(fc.oneof(fc.uint8Array({ maxLength: 80 }), ...seeds.map(mutations)), (packet) => {
    let message;
    try {
      message = decodeMessage(packet);
    } catch (error) {
      seen.refused++;
      return error instanceof DnsFormatError;
    }
    seen.accepted++;
    const shown = formatMessage(message);
    return /^[\t\n -~]+$/.test(shown) && formatMessage(decodeMessage(encodeMessage(message))) === shown;
  });
  fc.assert(property, { seed: 20_260_101, numRuns: 30_000 });
  expect(Math.min(seen.accepted, seen.refused)).toBeGreaterThan(3000);
});

function withoutKeyMaterial({ type, rdata }: ResourceRecord): Uint8Array {
  if (type === RRType.RRSIG) {
    return encodeRdata("RRSIG", { ...decodeRdata("RRSIG", rdata), keyTag: 1, signature: Uint8Array.of(1, 2) });
  }
  return type === RRType.DNSKEY ? Uint8Array.of(...rdata.subarray(0, 4), 1, 2) : rdata;
}
