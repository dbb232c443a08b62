// Real signed records, put together to say something that the zone never said.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  DnsFormatError,
  DnsName,
  decodeMessage,
  decodeRdata,
  encodeMessage,
  Flag,
  formatRdata,
  type Message,
  nsec3Hash,
  parseType,
  parseZone,
  Rcode,
  type ResourceRecord,
  RRType,
  typeName,
  type Validation,
} from "../../../sdk/dns/index.js";
import { memoryZone, mutations, validateWith } from "../../support/dns.js";

const TEXT = `www A 192.0.2.1
www A 192.0.2.2
alias CNAME www
*.wild A 192.0.2.3
host.wild A 192.0.2.4
a.ent MX 1 mail
child NS ns.other.
child DS 1 13 2 ${"AB".repeat(32)}
moved DNAME wild`;
const NSEC3 = { iterations: 1, salt: Uint8Array.of(7), optOut: false };

const typeOf = (record: ResourceRecord) =>
  record.type === RRType.RRSIG ? decodeRdata("RRSIG", record.rdata).typeCovered : record.type;

function summary(result: Validation): string {
  if (!("records" in result)) return result.security;
  const records = [...result.aliases, ...result.records].map((r) => `${r.name} ${typeName(r.type)} ${formatRdata(r)}`);
  return [result.security, result.outcome, ...records.sort()].join("\n").toLowerCase();
}

test("NSEC3 hashes match RFC 5155 appendix A", () => {
  const hash = (name: string) => nsec3Hash(DnsName.from(name), Uint8Array.of(0xaa, 0xbb, 0xcc, 0xdd), 12);
  expect(hash("example")).toBe("0p9mhaveqvm6t7vbl5lop2u3t2rp3tom");
  expect(hash("A.example")).toBe("35mthgpgcu1qg68fab165klnsnk3dpvl");
});

describe.each([
  ["NSEC", undefined],
  ["NSEC3", NSEC3],
])("%s", (kind, nsec3) => {
  const zone = memoryZone("z", TEXT, { nsec3 });
  const wholeChain = zone.records.filter((record) => typeOf(record) === parseType(kind));

  /** Validates with the response to one question replaced. */
  function withResponse(question: string, change: (honest: Message) => Partial<Message>, replaced = question) {
    const [name, type] = question.split(" ");
    const respond = (asked: DnsName, askedType: number) => {
      const honest = zone.respond(asked, askedType);
      return `${asked} ${typeName(askedType)}` === replaced ? { ...honest, ...change(honest) } : honest;
    };
    return validateWith(respond, name, type, { anchors: zone.anchors });
  }

  const denial = (rcode: number) => () => ({ rcode, flags: Flag.aa, answer: [], authority: wholeChain });

  test.each([
    "www.z. A",
    "alias.z. TXT",
    "any.wild.z. A",
    "child.z. DS",
    "child.z. A",
    "below.child.z. A",
    "below.moved.z. A",
    "www.z. ANY",
  ])("the whole chain cannot deny %s", (question) => {
    for (const rcode of [Rcode.NOERROR, Rcode.NXDOMAIN]) {
      expect(withResponse(question, denial(rcode)).reason).toBe("denial_invalid");
    }
  });

  test.each(["ent.z. A", "www.z. TXT", "any.wild.z. TXT"])("%s has no data, but is not NXDOMAIN", (question) => {
    expect(withResponse(question, denial(Rcode.NOERROR))).toMatchObject({ security: "secure", outcome: "nodata" });
    expect(withResponse(question, denial(Rcode.NXDOMAIN)).reason).toBe("denial_invalid");
  });

  test("a wildcard is not denied by leaving its record out", () => {
    const withoutWildcard = () => ({ rcode: Rcode.NXDOMAIN, answer: [] });
    expect(withResponse("zz.wild.z. A", withoutWildcard).reason).toBe("denial_invalid");
  });

  test.each(["host.wild.z.", "under.host.wild.z."])("a wildcard cannot answer for %s", (owner) => {
    const answer = zone.respond("any.wild.z", "A").answer.map((record) => ({ ...record, name: DnsName.from(owner) }));
    expect(withResponse(`${owner} A`, () => ({ rcode: 0, answer, authority: wholeChain })).reason).toBe(
      "denial_invalid",
    );
  });

  test("a name that is not a delegation cannot pass for an unsigned one", () => {
    const forged = () => ({ answer: parseZone("www.z. A 192.0.2.66"), authority: parseZone("www.z. NS ns.other.") });
    expect(withResponse("www.z. A", forged).reason).toBe("signature_missing");
  });

  test("records that were not asked for stay out of the result", () => {
    const extra = parseZone('other.z. A 192.0.2.66\nwww.z. TXT "x"');
    const result = withResponse("www.z. A", ({ answer }) => ({ answer: [...extra, ...answer] }));
    expect(summary(result)).toBe("secure\nanswer\nwww.z. a 192.0.2.1\nwww.z. a 192.0.2.2");
  });

  test("the CNAME that a server makes from a DNAME is not believed", () => {
    const lie = ({ answer }) => ({ answer: [...answer.slice(0, 2), ...parseZone("host.moved.z. CNAME www.z.")] });
    expect(summary(withResponse("host.moved.z. A", lie))).toContain("host.wild.z. a 192.0.2.4");
  });

  const questions = ["www.z. A", "alias.z. A", "any.wild.z. A", "no.z. A", "ent.z. A", "x.moved.z. A"];

  test.each([...questions.map((question) => [question, question]), ["www.z. A", "z. DNSKEY"]])(
    "%s is not secure with any one byte of signed data changed in %s",
    (question, replaced) => {
      const [name, type] = replaced.split(" ");
      const honest = zone.respond(name, type);
      expect(withResponse(question, () => ({})).security).toBe("secure");
      for (const section of ["answer", "authority"] as const) {
        const signed = honest[section].filter((r) =>
          honest[section].some((s) => s.type === RRType.RRSIG && typeOf(s) === typeOf(r)),
        );
        for (const target of signed) {
          for (let at = 0; at < target.rdata.length; at++) {
            const changed = { ...target, rdata: target.rdata.map((byte, index) => (index === at ? byte ^ 1 : byte)) };
            const records = honest[section].map((record) => (record === target ? changed : record));
            const result = withResponse(question, () => ({ [section]: records }), replaced);
            expect(result.security, `${typeName(typeOf(target))} byte ${at}`).toBe("bogus");
          }
        }
      }
    },
  );

  test.each(questions)("fuzz: damage anywhere in the packet for %s never changes a usable result", (question) => {
    const [name, type] = question.split(" ");
    const truth = summary(withResponse(question, () => ({})));
    let failures = 0;
    const property = fc.property(mutations(encodeMessage(zone.respond(name, type))), (packet) => {
      let message: Message;
      try {
        message = decodeMessage(packet);
      } catch (error) {
        return error instanceof DnsFormatError;
      }
      const result = withResponse(question, () => message);
      if (!("records" in result)) failures++;
      return !("records" in result) || summary(result) === truth;
    });
    fc.assert(property, { seed: 4035, numRuns: 600 });
    expect(failures).toBeGreaterThan(50);
  });
});

test("a wildcard's NSEC, moved to another owner, denies nothing", () => {
  const zone = memoryZone("z", "*.wild A 192.0.2.3\nhost.wild TXT x");
  const name = DnsName.from("host.wild.z");
  const moved = zone.records
    .filter((r) => r.name.labels[0] === "*" && typeOf(r) === RRType.NSEC)
    .map((r) => ({ ...r, name }));
  const respond = (asked, type) => ({
    ...zone.respond(asked, type),
    ...(type === RRType.TXT && { answer: [], authority: moved }),
  });
  expect(validateWith(respond, "host.wild.z", "TXT", zone).message).toContain("cannot come from a wildcard");
});
