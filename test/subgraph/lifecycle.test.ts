import { concat, hexlify, id, keccak256, namehash, parseEther, ZeroAddress, ZeroHash } from "ethers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { encodeRecords, parseRecord } from "../../core/dns/index.js";
import { encodeTransaction } from "../../core/handshake/transaction-encoding.js";
import { SEAL_SCRIPT, scriptAddress, transactionId } from "../../core/index.js";
import { deployArtifact } from "../../deploy/contracts/deploy-artifact.js";
import { SWEEP_INTERVAL } from "../../deploy/subgraph/manifest.js";
import { allPages } from "../../sdk/graph/index.js";
import { Status } from "../support/chain.js";
import { startProofs } from "./proofs.js";
import { DAY, lower, mined, startWorld, type World, YEARLY_PRICE } from "./world.js";

const DEPOSIT = parseEther("0.1");
const DEAD = { live: false, owner: { id: ZeroAddress }, resolver: null, resolvedAddress: null };

let world: World;
let ann, bob, cy;
beforeAll(async () => {
  world = await startWorld();
  [ann, bob, cy] = world.accounts;
});
afterAll(() => world?.stop());

async function domain(name: string) {
  const fields = `name live owner { id } resolvedAddress { id } expiryDate resolver { texts }
    registration { live registrant { id } }`;
  return (await world.query(`query ($id: ID!) { domain(id: $id) { ${fields} } }`, { id: namehash(name) })).domain;
}

const unregister = (tld: string, holder) => mined(world.registrars.plain.connect(holder).unregister(namehash(tld)));

test("names under a burnt TLD come back for the epoch's owner, and not for a new one", async () => {
  await world.mint("phoenix", ann);
  await world.openSales("phoenix", ann);
  await world.buy("cy", "phoenix", cy);
  await mined(world.resolver.connect(cy).setText(namehash("cy.phoenix"), "url", "here"));
  await mined(world.nftld.connect(ann).transferFrom(ann, bob, namehash("phoenix")));
  const alive = await domain("cy.phoenix");
  expect(alive).toMatchObject({ live: true, resolvedAddress: { id: lower(cy) }, resolver: { texts: ["url"] } });

  await unregister("phoenix", bob);
  expect(await domain("phoenix")).toMatchObject(DEAD);
  expect(await domain("cy.phoenix")).toMatchObject({ ...DEAD, registration: { live: false } });
  await world.mint("phoenix", ann);
  expect(await domain("cy.phoenix")).toEqual(alive);

  await mined(world.nftld.connect(ann).transferFrom(ann, bob, namehash("phoenix")));
  await world.mint("phoenix", bob);
  expect(await domain("phoenix")).toMatchObject({ live: true, owner: { id: lower(bob) } });
  expect(await domain("cy.phoenix")).toMatchObject(DEAD);
  await mined(world.registry.connect(bob).setSubnodeRecord(namehash("phoenix"), id("cy"), cy, world.resolver, 0));
  expect(await domain("cy.phoenix")).toEqual({
    ...alive,
    resolvedAddress: null,
    resolver: { texts: null },
    expiryDate: null,
    registration: null,
  });
});

test("a holder who starts clean ends the names, and one who takes the epoch on keeps them", async () => {
  for (const tld of ["clean", "kept"]) {
    await world.mint(tld, ann);
    await world.assign("www", tld, ann, cy);
    await mined(world.nftld.connect(ann).transferFrom(ann, bob, namehash(tld)));
  }
  await world.mint("clean", bob);
  await mined(world.registrars.plain.connect(bob).verify("kept"));
  await world.answer("kept", Status.owned, bob.address);
  await mined(world.nftld.connect(bob).transferFrom(bob, bob, namehash("kept")));
  await unregister("kept", bob);
  await world.mint("kept", bob);

  expect(await domain("www.clean")).toMatchObject(DEAD);
  expect(await domain("www.kept")).toMatchObject({ live: true, owner: { id: lower(cy) } });
  const token = { owner: bob.address, claimant: bob.address, deposit: DEPOSIT };
  expect(await world.graph.tld("clean")).toMatchObject({ epoch: 1, token });
  expect(await world.graph.tld("kept")).toMatchObject({ epoch: 0, token });
  expect((await world.graph.history("clean")).items.slice(0, 2)).toMatchObject([
    { kind: "registered", account: bob.address },
    { kind: "takenOver", account: bob.address, counterparty: bob.address, units: DEPOSIT },
  ]);
});

test("after a voiding, an open snitch slashes nothing, and a new owner's minting in the shelter ends no name", async () => {
  const { plain } = world.registrars;
  const node = await world.mint("voided", ann);
  await world.assign("www", "voided", ann, cy);
  await mined(plain.connect(cy).snitchOn("voided", { value: await plain.snitchBond() }));
  await mined(world.oracle.connect(world.owner).voidRecord(node));
  await world.synced();
  expect(await world.graph.tld("voided")).toMatchObject({
    record: null,
    token: { openSnitch: { snitch: cy.address } },
  });

  await world.answer("voided", Status.gone);
  await world.synced();
  expect((await world.graph.history("voided")).items[0]).toMatchObject({ kind: "snitchExpired", account: cy.address });
  expect((await world.graph.tld("voided")).token).toMatchObject({ deposit: DEPOSIT, openSnitch: null });

  await unregister("voided", ann);
  await world.mint("voided", bob);
  expect(await domain("www.voided")).toMatchObject({ live: true, owner: { id: lower(cy) } });
  expect(await world.graph.tld("voided")).toMatchObject({ epoch: 0, token: { owner: bob.address } });
});

test("a sold name's descendants share its expiry, and end when it is sold again", async () => {
  await world.mint("lease", ann);
  await world.openSales("lease", ann);
  await world.buy("bob", "lease", bob, 30 * DAY);
  await world.assign("www", "bob.lease", bob, bob);
  const sales = await world.salesOf("lease", bob);
  await mined(sales.renew("bob", 30 * DAY, YEARLY_PRICE, { value: YEARLY_PRICE }));
  const expiryDate = String(await sales.expiryOf(namehash("bob.lease")));
  expect(await domain("www.bob.lease")).toMatchObject({ live: true, expiryDate });

  await world.passTime(151 * DAY);
  await world.synced();
  expect((await world.graph.subdomains("lease")).items).toEqual([]);
  await world.buy("bob", "lease", cy);
  expect(await domain("www.bob.lease")).toMatchObject(DEAD);
  expect(await domain("bob.lease")).toMatchObject({ live: true, registration: { registrant: { id: lower(cy) } } });
});

test("a large subtree is swept in bounded steps, and its scope is exact meanwhile", async () => {
  const { provider, graph, registry } = world;
  const node = await world.mint("large", ann);
  await provider.send("evm_setAutomine", [false]);
  const nonce = await ann.getNonce();
  for (let index = 0; index < 450; index++) {
    const data = registry.interface.encodeFunctionData("setSubnodeOwner", [node, id(`${index}`), bob.address]);
    const transaction = { from: ann.address, to: registry.target, data, gas: "0x20000" };
    await provider.send("eth_sendTransaction", [transaction]);
  }
  while ((await ann.getNonce()) < nonce + 450) await provider.send("evm_mine", []);
  await provider.send("evm_setAutomine", [true]);

  async function mineToSweep() {
    const since = ((await provider.getBlockNumber()) - world.deployment.startBlock) % SWEEP_INTERVAL;
    for (let block = since; block < SWEEP_INTERVAL; block++) await provider.send("evm_mine", []);
  }
  async function counts() {
    const text = "query ($id: ID!) { domain(id: $id) { subdomainCount tldScope { unswept } } }";
    const { subdomainCount, tldScope } = (await world.query(text, { id: node })).domain;
    const exact = await allPages((page) => graph.subdomains("large", page));
    return { exact: exact.length, live: subdomainCount, unswept: tldScope.unswept };
  }

  await mineToSweep();
  await unregister("large", ann);
  expect(await counts()).toEqual({ exact: 0, live: 250, unswept: 250 });
  await mineToSweep();
  expect(await counts()).toEqual({ exact: 0, live: 50, unswept: 50 });
  await world.mint("large", ann);
  expect(await counts()).toEqual({ exact: 450, live: 250, unswept: 250 });
  await mineToSweep();
  await mineToSweep();
  expect(await counts()).toEqual({ exact: 450, live: 450, unswept: 0 });
});

test("a withdrawal frees only the displaced deposits whose lock has ended", async () => {
  const locked = world.registrars.timeLocked;
  for (const tld of ["soon", "late"]) await world.mint(tld, cy, locked.target);
  await mined(locked.connect(cy).extendLock(namehash("late"), 100 * DAY));
  const until = String(await locked.lockedUntil(namehash("late")));
  for (const tld of ["late", "soon"]) await world.mint(tld, bob);
  await world.passTime(31 * DAY);
  await mined(locked.connect(cy).withdraw());

  const text = "query ($id: ID!) { credit(id: $id) { units lockedUnits locked { until } } }";
  expect(await world.query(text, { id: `${lower(locked)}-${lower(cy)}` })).toEqual({
    credit: { units: "0", lockedUnits: `${DEPOSIT}`, locked: [{ until }] },
  });
});

test("follows a registrar that is listed later", async () => {
  const { owner, oracle, nftld, deployment } = world;
  const address = await deployArtifact(owner, "HNSRegistrar", nftld.target, deployment.fund, 5n, 5n);
  await mined(oracle.connect(owner).setRegistrar(address, true));
  await world.mint("later", ann, address);
  await mined(oracle.connect(owner).setRegistrar(address, false));
  expect(
    await world.query("{ registrars(where: { kind: other }) { listed tokens { name depositUnits deposit } } }"),
  ).toEqual({
    registrars: [{ listed: false, tokens: [{ name: "later", depositUnits: "5", deposit: null }] }],
  });
});

test.each([
  ["sound", [{ outcome: "slashed", rewardUnits: "3" }]],
  ["faulty", []],
])("shows an eviction at a %s registrar", async (tld, snitches) => {
  const { owner, oracle, nftld, deployment } = world;
  const address = await deployArtifact(owner, "HNSRegistrar", nftld.target, deployment.fund, 6n, 6n);
  await mined(oracle.connect(owner).setRegistrar(address, true));
  const node = await world.mint(tld, ann, address);
  await world.assign("www", tld, ann, cy);
  await mined(oracle.connect(owner).setRegistrar(address, false));
  // The stand-in for a fault: code that reverts on every call.
  if (tld === "faulty") await world.provider.send("anvil_setCode", [address, "0x5f5ffd"]);
  await mined(world.registrars.plain.connect(bob).verify(tld));
  await world.answer(tld, Status.gone);
  await mined(nftld.connect(bob).evict(node, bob, { gasLimit: 1_000_000 }));

  const text = `query ($id: ID!) { tld(id: $id) { token { id } snitches { outcome rewardUnits }
    evictions { holder { id } snitch { id } units registrar { id tokenCount depositUnits } } } }`;
  const registrar = { id: lower(address), tokenCount: 0, depositUnits: "0" };
  expect((await world.query(text, { id: node })).tld).toEqual({
    token: null,
    snitches,
    evictions: [{ holder: { id: lower(ann) }, snitch: { id: lower(bob) }, units: "6", registrar }],
  });
  expect(await domain(`www.${tld}`)).toMatchObject(DEAD);
});

test("keeps DNS changes, and a reverse name's label whichever event comes first", async () => {
  const node = await world.mint("zone", ann);
  const resolver = world.resolver.connect(ann);
  const record = parseRecord({ name: "zone.", type: "TXT", data: "hello" });
  await mined(resolver.setDNSRecords(node, encodeRecords([record])));
  await mined(resolver.setDNSRecords(node, encodeRecords([{ ...record, rdata: new Uint8Array() }])));
  await mined(resolver.clearDNSZone(node));
  await mined(resolver.setName(node, "zone"));
  await mined(world.reverseRegistrar.connect(cy).claim(ann));

  const name = hexlify(Buffer.from("\x04zone\0"));
  expect(
    await world.query("{ dnsRecordChangeds { name resource record } dnsZoneCleareds { resolver { name } } }"),
  ).toEqual({
    dnsRecordChangeds: [hexlify(encodeRecords([record])), "0x"].map((record) => ({ name, resource: 16, record })),
    dnsZoneCleareds: [{ resolver: { name: "zone" } }],
  });
  const reverse = `${lower(cy).slice(2)}.addr.reverse`;
  expect(await domain(reverse)).toMatchObject({ name: reverse, owner: { id: lower(ann) } });
});

test("odd input does not stop it, and no key passes for another", async () => {
  const { resolver, oracle, reporter, registrars } = world;
  const node = await world.mint("odd", ann);
  const records = resolver.connect(ann);
  await mined(world.registry.connect(ann).setResolver(node, resolver));
  await mined(records.setText(node, "url", "\0💩"));
  await mined(records.setText(node, "u\0rl", ""));
  await mined(records.setText(node, "k".repeat(10_000), Array.from({ length: 150 }, (_, n) => id(`${n}`)).join("")));
  const notUtf8 = resolver.interface
    .encodeFunctionData("setText", [node, "ZZZZ", "ZZZZ"])
    .replaceAll("5a5a5a5a", "fffe80c0");
  await mined(ann.sendTransaction({ to: resolver, data: notUtf8 }));
  await mined(records["setAddr(bytes32,uint256,bytes)"](node, 2n ** 256n - 1n, "0x01"));
  await mined(registrars.plain.connect(ann).increaseDeposit(ZeroHash, { value: 1n }));
  await mined(oracle.connect(world.owner).voidRecord(ZeroHash));
  await mined(oracle.connect(reporter).vote([{ requestId: 1, node, report: `0x${"ff".repeat(32)}` }]));
  await world.answer("odd", Status.gone);

  expect((await domain("odd")).resolver.texts).toEqual(["url"]);
  expect((await world.graph.pendingDepositsOf(ann.address)).items).toMatchObject([{ node: ZeroHash, tld: null }]);
  expect((await world.query("{ votes(where: { result_not: counted }) { result request { status } } }")).votes).toEqual([
    { result: "unknownRequest", request: null },
    { result: "alreadyClosed", request: { status: "owned" } },
  ]);
});

test("it shows a seal, its renewal, the cap on prices, and the slash that ends them", async () => {
  const output = { value: 0n, address: scriptAddress(SEAL_SCRIPT), covenant: { type: 8, items: [] } };
  const transaction = encodeTransaction({ version: 0, inputs: [], outputs: [output], locktime: 0 });
  const fields = `${transactionId(transaction)}00fe00cb280cfe0065cd1d02`;
  const proofAt = async (height: number, renewal: number) =>
    (await startProofs(world, "sealed", ann.address, { height, state: { renewal, fields } }))("sealed");
  const node = await world.mint("sealed", ann);
  const shown = async () => {
    const selection = "token { sealed renewByHeight renewBy } subdomainRegistrar { renewalsCapped }";
    return (await world.query(`query ($id: ID!) { tld(id: $id) { ${selection} } }`, { id: node })).tld;
  };
  await world.openSales("sealed", ann);
  expect(await shown()).toEqual({
    token: { sealed: false, renewByHeight: null, renewBy: null },
    subdomainRegistrar: { renewalsCapped: false },
  });

  const nftld = world.nftld.connect(ann);
  await mined((await world.salesOf("sealed", ann)).capRenewals());
  await mined(nftld.seal("sealed", await proofAt(1001, 900), transaction));
  await mined(nftld.showRenewal("sealed", await proofAt(2001, 1900)));
  expect(await shown()).toEqual({
    token: { sealed: true, renewByHeight: "6900", renewBy: String((await nftld.sealOf(node)).expiryTime) },
    subdomainRegistrar: { renewalsCapped: true },
  });
  await mined(nftld.endSeal("sealed", await proofAt(6901, 1900), bob));
  expect((await shown()).token).toBeNull();
  expect((await world.graph.history("sealed")).items.map(({ kind }) => kind)).toContain("slashed");
});

test("a punycode name's twin is spelled, and follows its transfer, renewal and resale", async () => {
  await world.mint("twins", ann);
  await world.openSales("twins", ann);
  const [sales, node] = [await world.salesOf("twins", bob), keccak256(concat([namehash("twins"), id("xn--ls8h")]))];
  const expectTwinOf = async (owner) => {
    const expiryDate = String(await sales.expiryOf(node));
    expect(await domain("💩.twins")).toMatchObject({ name: "💩.twins", owner: { id: lower(owner) }, expiryDate });
  };
  await world.buy("xn--ls8h", "twins", bob, 30 * DAY);
  await expectTwinOf(bob);
  const shown = await world.query("query ($id: ID!) { domain(id: $id) { twin { id } } }", { id: node });
  expect(shown.domain.twin.id).toBe(namehash("💩.twins"));

  await mined(sales.transferFrom(bob, cy, node));
  await expectTwinOf(cy);
  await mined(sales.renew("xn--ls8h", 30 * DAY, DEPOSIT, { value: DEPOSIT }));
  await expectTwinOf(cy);
  await world.passTime(151 * DAY);
  expect((await world.graph.subdomains("twins", { now: await world.now() })).items).toEqual([]);
  await world.buy("xn--ls8h", "twins", ann);
  await expectTwinOf(ann);
});
