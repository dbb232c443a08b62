import { describe, expect, test } from "vitest";
import {
  createRecord,
  DnsName,
  formatRecord,
  HANDSHAKE_ROOT,
  ICANN_ROOT,
  parseAnchors,
  Rcode,
  RRType,
  typeName,
  validate,
} from "../../../sdk/dns/index.js";
import { memoryZone, NOW, validateWith } from "../../support/dns.js";

const tld = memoryZone("tld", "www A 192.0.2.1\nout CNAME www.island.");
const island = memoryZone("island", "www A 192.0.2.2");
const tldDs = formatRecord(createRecord(tld.name, "DS", 300, tld.key.dnskey.toDs()));
const root = memoryZone(".", `tld NS ns1\nisland NS ns1\n${tldDs}`);

function respond(name: DnsName, type: number) {
  const zone = [tld, island].find((child) =>
    type === RRType.DS ? name.isBelow(child.name) : name.isWithin(child.name),
  );
  return (zone ?? root).respond(name, type);
}

describe("responses at hand", () => {
  const responses = [
    tld.respond("www.tld", "A"),
    tld.respond("tld", "DNSKEY"),
    root.respond("tld", "DS"),
    root.respond(".", "DNSKEY"),
  ];
  const options = { now: NOW, root: root.anchors };

  test("the trace runs from the anchor to the answer", () => {
    const result = validate("www.tld", "A", responses, options);
    expect(result).toMatchObject({ security: "secure", outcome: "answer", expires: NOW + 300 });
    const links = result.trace.map(({ name, type }) => `${name} ${typeName(type)}`);
    expect(links).toEqual([". DS", ". DNSKEY", "tld. DS", "tld. DNSKEY", "www.tld. A"]);
  });

  test.each([0, 1, 2, 3])("without response %i it cannot tell, and offers no records", (missing) => {
    const result = validate("www.tld", "A", responses.toSpliced(missing, 1), options);
    expect(result).toMatchObject({ security: "indeterminate", reason: "response_missing" });
    expect(result).not.toHaveProperty("records");
  });

  test("SERVFAIL is not a denial", () => {
    const failed = responses.with(0, { ...responses[0], answer: [], rcode: Rcode.SERVFAIL });
    expect(validate("www.tld", "A", failed, options).reason).toBe("server_failure");
  });

  test("a time that is not a number is refused", () => {
    expect(() => validate("www.tld", "A", responses, { ...options, now: Number.NaN })).toThrow("Unix seconds");
  });
});

test.each([
  ["www.tld", "secure"],
  ["www.island", "insecure"],
])("a referral for %s is indeterminate, and its delegation %s", (name, delegation) => {
  const result = validateWith(root.respond, name, "A", { root: root.anchors });
  expect(result).toMatchObject({ security: "indeterminate", reason: "referral" });
  expect(result.trace.at(-2)).toMatchObject({
    type: RRType.DS,
    security: delegation,
    name: DnsName.from(name).parent(),
  });
});

test.each([
  ["ANY", "validated"],
  ["RRSIG", "unsupported_question"],
  ["AXFR", "unsupported_question"],
])("a question of type %s: %s", (type, reason) => {
  expect(validateWith(respond, "www.tld", type, { root: root.anchors }).reason).toBe(reason);
});

describe("policy", () => {
  const wrongTld = memoryZone("tld").anchors;
  test.each([
    ["local-first", island.anchors, "www.island", "validated"],
    ["local-first", island.anchors, "out.tld", "validated"],
    ["local-first", wrongTld, "www.tld", "ds_mismatch"],
    ["root-first", wrongTld, "www.tld", "validated"],
    ["root-first", island.anchors, "www.island", "validated"],
    ["root-first", [], "www.island", "unsigned_delegation"],
    ["root", island.anchors, "www.island", "unsigned_delegation"],
    ["local", island.anchors, "www.tld", "no_anchor"],
    ["local", [...memoryZone(".").anchors, ...tld.anchors], "www.tld", "validated"],
  ] as const)("%s (%#)", (policy, anchors, name, reason) => {
    expect(validateWith(respond, name, "A", { policy, anchors, root: root.anchors }).reason).toBe(reason);
  });
});

describe("anchors", () => {
  const dnskey = formatRecord(tld.key.dnskey.record);

  test("a DNSKEY serves as well as a DS", () => {
    expect(validateWith(respond, "www.tld", "A", { anchors: parseAnchors(dnskey) }).security).toBe("secure");
  });

  test("an anchor bounds its results until it expires, and then the root takes over", () => {
    const until = (expires: number) => [{ ...tld.anchors[0], expires }];
    expect(validateWith(respond, "www.tld", "A", { anchors: until(NOW + 1) })).toMatchObject({ expires: NOW + 1 });
    expect(validateWith(respond, "www.tld", "A", { anchors: until(NOW) }).reason).toBe("anchor_expired");
    expect(validateWith(respond, "www.tld", "A", { anchors: until(NOW), root: root.anchors }).security).toBe("secure");
  });

  test("a file may have comments, split digests and expiry", () => {
    const anchors = parseAnchors(
      `; ours\n  tld IN DS 1 13 1 ( ${"ab".repeat(10)}\n ${"AB".repeat(10)} ) expires=2030-01-31\n${dnskey}`,
    );
    expect(anchors.map(({ expires }) => expires)).toEqual([Date.UTC(2030, 0, 31) / 1000, undefined]);
    expect(formatRecord(anchors[0].record)).toBe(`tld.\t0\tIN\tDS\t1 13 1 ${"AB".repeat(20)}`);
  });

  test.each([
    ["; nothing", "no DS or DNSKEY"],
    ["tld. A 192.0.2.1", "line 1: a trust anchor is a DS or DNSKEY record, not A"],
    ["\ntld. DS 1 13 2 ABCD", "line 2: a digest of type 2 has 64 hex digits, not 4"],
    ["tld. DNSKEY 257 3 13 AQID", "not a key of algorithm 13"],
    [`${tldDs} expires=2030-02-30`, "is not a date"],
    [`${tldDs} expires=01/02/2030`, "is not a date"],
  ])("a bad file is refused (%#)", (text, message) => {
    expect(() => parseAnchors(text)).toThrow(message);
  });

  test("the built-in roots trust no other key", () => {
    for (const builtIn of [HANDSHAKE_ROOT, ICANN_ROOT]) {
      expect(validateWith(respond, "www.tld", "A", { root: builtIn }).reason).toBe("ds_mismatch");
    }
  });
});

describe("caps", () => {
  const chain = Array.from({ length: 13 }, (_, index) => `c${index} CNAME c${index + 1}`).join("\n");
  const deep = `${"a.".repeat(70)}z`;
  const zone = memoryZone("z", `${chain}\nc13 A 192.0.2.1\nloop CNAME loop\n${deep}. A 192.0.2.1`);
  const hashed = (iterations: number) =>
    memoryZone("z", "", { nsec3: { iterations, salt: new Uint8Array(), optOut: false } });

  test("12 aliases are followed, and no more", () => {
    expect(validateWith(zone.respond, "c1.z", "A", zone).security).toBe("secure");
    for (const name of ["c0.z", "loop.z"]) {
      expect(validateWith(zone.respond, name, "A", zone).message).toContain("limit of 12 aliases");
    }
  });

  test("a walk ends after 64 queries", () => {
    const unsigned = (name, type) => {
      const response = zone.respond(name, type);
      return type === RRType.A ? { ...response, answer: response.answer.slice(0, 1) } : response;
    };
    expect(validateWith(unsigned, deep, "A", zone).message).toContain("limit of 64 queries");
  });

  test("signature checks are counted across the whole validation", () => {
    const within = (signatures: number) =>
      validateWith(respond, "www.tld", "A", { root: root.anchors, limits: { signatures } });
    expect(within(4).security).toBe("secure");
    expect(within(3)).toMatchObject({ security: "indeterminate", reason: "limit_exceeded" });
  });

  test("a zone may have 64 keys", () => {
    const withKeys = (count: number) => {
      const spare = Array.from({ length: count - 1 }, (_, index) => `@ DNSKEY 256 3 ${100 + index} AQID`);
      const crowded = memoryZone("z", spare.join("\n"));
      return validateWith(crowded.respond, "z", "SOA", crowded);
    };
    expect(withKeys(64).security).toBe("secure");
    expect(withKeys(65).message).toContain("limit of 64 keys");
  });

  test("past 150 NSEC3 iterations nothing is hashed", () => {
    const [allowed, costly] = [hashed(150), hashed(151)];
    const limits = { nsec3Hashes: 0 };
    expect(validateWith(allowed.respond, "no.z", "A", allowed).security).toBe("secure");
    expect(validateWith(allowed.respond, "no.z", "A", { ...allowed, limits }).message).toContain("0 NSEC3 hashes");
    expect(validateWith(costly.respond, "no.z", "A", { ...costly, limits }).reason).toBe("nsec3_iterations");
  });
});
