import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Flag, formatRecord, parseZone, Rcode, Resolver, RRType, readAnchorFile } from "../../../sdk/dns/index.js";
import { memoryZone, NOW, PATIENT, serveDuringTest } from "../../support/dns.js";

const zone = memoryZone("z", "www 100 A 192.0.2.1\nlong 9999 A 192.0.2.2\nzero 0 A 192.0.2.3\n* A 192.0.2.4");
const honest = ({ name, type }) => zone.respond(name, type);

async function setUp(options = {}, handler = honest) {
  const server = await serveDuringTest(handler);
  const clock = { now: NOW };
  const resolver = new Resolver({
    ...PATIENT,
    servers: [server],
    anchors: zone.anchors,
    now: () => clock.now,
    ...options,
  });
  /** Looks a name up `seconds` from the start, and says which questions that took. */
  async function at(seconds: number, name: string, type = "A") {
    clock.now = NOW + seconds;
    return { ...(await resolver.resolve(name, type)), asked: server.asked.splice(0) };
  }
  return { at, resolver };
}

test("answers and keys are each kept for their TTL", async () => {
  const { at } = await setUp();
  expect(await at(0, "www.z")).toMatchObject({ records: [{ ttl: 100 }], asked: ["www.z. A", "z. DNSKEY"] });
  expect(await at(99, "WWW.z.")).toMatchObject({ security: "secure", records: [{ ttl: 1 }], asked: [] });
  expect(await at(100, "www.z")).toMatchObject({ records: [{ ttl: 100 }], asked: ["www.z. A"] });
  expect((await at(300, "www.z")).asked).toEqual(["www.z. A", "z. DNSKEY"]);
});

test("nothing outlives its signature", async () => {
  const { at } = await setUp();
  expect(await at(990, "long.z")).toMatchObject({ records: [{ ttl: 10 }], expires: NOW + 1000 });
  expect(await at(1001, "long.z")).toMatchObject({ security: "bogus", reason: "signature_expired" });
});

test("a denial is kept for the SOA's minimum, and a TTL of zero not at all", async () => {
  const { at } = await setUp();
  await at(0, "www.z", "TXT");
  expect(await at(59, "www.z", "TXT")).toMatchObject({ outcome: "nodata", asked: [] });
  expect((await at(60, "www.z", "TXT")).asked).toHaveLength(1);
  for (const _ of [1, 2]) expect((await at(60, "zero.z")).asked).toEqual(["zero.z. A"]);
});

test("a full cache drops its oldest answers", async () => {
  const { at } = await setUp({ cacheBytes: 20_000 });
  for (let index = 0; index < 20; index++) await at(0, `n${index}.z`);
  expect((await at(0, "n19.z")).asked).toEqual([]);
  expect((await at(0, "n0.z")).asked).toEqual(["n0.z. A"]);
});

test("the caches can be cleared, or turned off", async () => {
  const [cached, uncached] = [await setUp(), await setUp({ cacheBytes: 0 })];
  for (const { at } of [cached, uncached]) await at(0, "www.z");
  cached.resolver.clearCache();
  for (const { at } of [cached, uncached]) expect((await at(0, "www.z")).asked).toHaveLength(2);
});

const lying = (question) =>
  question.type === RRType.A
    ? { ...honest(question), flags: Flag.ad, answer: parseZone("www.z. A 192.0.2.66") }
    : honest(question);

test("the AD bit counts for nothing, and a failure is not kept", async () => {
  let handler = lying;
  const { at } = await setUp({}, (question) => handler(question));
  expect((await at(0, "www.z")).security).toBe("bogus");
  handler = honest;
  expect((await at(0, "www.z")).security).toBe("secure");
});

test("a bogus server does not fail a zone that another has right", async () => {
  const servers = [await serveDuringTest(lying), await serveDuringTest(honest)];
  const { at } = await setUp({ servers });
  expect(await at(0, "www.z")).toMatchObject({ security: "secure", server: { port: servers[1].port } });
});

test("SERVFAIL is indeterminate", async () => {
  const { at } = await setUp({ rounds: 1 }, () => ({ rcode: Rcode.SERVFAIL }));
  expect(await at(0, "www.z")).toMatchObject({ security: "indeterminate", reason: "server_failure" });
});

test("an anchor file is read however it was saved, up to 1 MiB", async () => {
  const folder = mkdtempSync(join(tmpdir(), "xnhns-anchors-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "z.ds");
  const line = formatRecord(zone.anchors[0].record);
  for (const encoding of ["utf8", "utf16le"] as const) {
    writeFileSync(file, `\ufeff; Zoë's zone\r\n${line.replaceAll(" ", "\u00a0")} \r\n\r\n`, encoding);
    expect((await readAnchorFile(file)).map(({ record }) => formatRecord(record))).toEqual([line]);
  }
  writeFileSync(file, line.padEnd(2 ** 20 + 1));
  await expect(readAnchorFile(file)).rejects.toThrow("over 1 MiB");
  await expect(readAnchorFile(join(folder, "none"))).rejects.toMatchObject({ name: "AnchorFileError" });
});
