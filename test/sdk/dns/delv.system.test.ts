import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Resolver } from "../../../sdk/dns/index.js";
import { debianSigner, delvFor, startNsd } from "../../support/debian-dns.js";
import { PATIENT } from "../../support/dns.js";
import { buildWorld, expectations, observed } from "../../support/dnssec-world.js";

// delv calls a denial inside an opt-out range "fully validated". RFC 5155 section 9.2 forbids vouching for one, since
// the range may hide an unsigned delegation, so ours is insecure.
const DELV_DIFFERS = { "nothing.optout. A": "secure nxdomain", "plain.optout. DS": "secure nodata" };

const folder = mkdtempSync(join(tmpdir(), "xnhns-delv-"));
let nsd;
let root;
let delv;

beforeAll(async () => {
  // Only BIND's signer leaves opted-out names out of the chain. Only ldns signs zones that are wrong on purpose.
  const world = await buildWorld(debianSigner(folder, (origin) => /^(optout|nsec3|alg\d+-nsec)$/.test(origin)));
  root = world.root;
  nsd = await startNsd(folder, world.zones);
  delv = delvFor(folder, nsd, root[0]);
});
afterAll(async () => {
  await nsd?.stop();
  rmSync(folder, { recursive: true, force: true });
});

test.each(expectations)("$name $type is $result, beside delv", async (expected) => {
  const { name, type } = expected;
  const resolver = new Resolver({ ...PATIENT, servers: [nsd], root });
  const [ours, theirs] = await Promise.all([resolver.resolve(name, type), delv(name, type)]);
  expect(observed(expected, ours), ours.message).toEqual(expected);
  expect(theirs.result, theirs.output).toBe(
    DELV_DIFFERS[`${name} ${type}`] ?? expected.result.replace(/^bogus .*/, "bogus"),
  );
});
