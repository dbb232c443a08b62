import { namehash, parseEther, ZeroAddress } from "ethers";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { encodeRecords } from "../../../core/dns/index.js";
import { HNSRegistrar__factory, XNHNSRegistry__factory, XNHNSResolver__factory } from "../../../sdk/generated/index.js";
import { type Plan, parseDns, type XnhnsClient } from "../../../sdk/index.js";
import { askBrowser } from "../../support/browsers.js";
import { Status, startChain, type TestChain } from "../../support/chain.js";
import { clientFor, DAY, passTime, send } from "./fixture.js";

const YEAR = 365 * DAY;
const PRICES = [parseEther("0.01")];
const BTC = "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4";

let chain: TestChain;
let holder: XnhnsClient;
let buyer: XnhnsClient;
let heir: XnhnsClient;
let alice, bob, carol;

const run = async (plan: Promise<Plan>) => (await plan).run();
const saveZone = (name: string, text: string, client = holder) =>
  client.records.plan(name, { zone: parseDns(text, name) });
const zoneOf = async (name: string) =>
  (await buyer.records.zone(name)).records.map((record) => `${record.name} ${record.type} ${record.text}`);

const misplaced = async (name: string) => (await buyer.records.zone(name)).misplaced;
const namesIn = (states) => states.map(({ name }) => name);
const fingertip = (name: string) =>
  askBrowser("fingertip", { provider: chain.provider, registry: chain.deployment.contracts.registry }, name, "A");

async function buy(name: string) {
  const order = await buyer.subdomains.order(name, YEAR);
  await send(buyer.subdomains.prepare(order));
  await passTime(chain, 61);
  await send(buyer.subdomains.prepare(order));
}

/** As the first release's editor did: all on the TLD's own node. */
async function saveOnTld(tld: string, text: string) {
  await send(holder.records.prepareUseResolver(tld));
  await send(holder.records.prepareUpdate(tld, { dns: parseDns(text, tld).records }));
}

beforeAll(async () => {
  chain = await startChain();
  [alice, bob, carol] = chain.accounts;
  [holder, buyer, heir] = [alice, bob, carol].map((account) => clientFor(chain, account));
  for (const tld of ["acme", "old", "shop", "gift", "sold", "lost", "big"]) await chain.mint(tld, alice);
});
afterAll(() => chain?.stop());

describe("planning records", () => {
  test("one plan sets the resolver and each kind, and a second finds nothing to do", async () => {
    const edits = { addresses: { ETH: alice.address.toLowerCase(), btc: ` ${BTC} ` }, texts: { url: "https://a" } };
    const plan = await holder.records.plan("Acme/", edits);
    expect(plan.difference.added).toEqual([
      `address eth ${alice.address}`,
      `address btc ${BTC}`,
      'text "url" "https://a"',
    ]);
    expect(await plan.run()).toHaveLength(2);
    expect((await buyer.records.read("acme")).addresses).toEqual({
      60: alice.address,
      0: "0x0014751e76e8199196d454941c45d1b3a323f1433bd6",
    });
    expect((await holder.records.plan("acme", edits)).steps).toEqual([]);
    await expect(buyer.records.plan("acme", edits)).rejects.toMatchObject({ code: "not_owner" });
  });

  test("an address may be a name, and a name that does not exist is made", async () => {
    await run(holder.records.plan("pay.desk.acme", { addresses: { eth: "acme" } }));
    expect(await buyer.names.resolve("Pay.Desk.acme")).toBe(alice.address);
    await expect(buyer.names.resolve("nobody.acme")).rejects.toMatchObject({ code: "no_address" });
    await expect(buyer.names.resolve(alice.address.slice(0, -1))).rejects.toThrow("39 hex digits");
  });

  test("a zone is replaced as a whole, wherever its records are kept", async () => {
    await run(saveZone("acme", "@ A 192.0.2.1\nwww A 192.0.2.2\n_443._tcp.www TXT x\nmail A 192.0.2.3"));
    expect((await buyer.records.read("www.acme")).dns).toHaveLength(2);
    const plan = await saveZone("acme", "@ A 192.0.2.1\nWWW A 192.0.2.9\nwww A 192.0.2.9\n_443._tcp.www TXT x");
    expect(plan.difference).toEqual({
      added: ["www.acme. 3600 IN A 192.0.2.9"],
      removed: ["mail.acme. 3600 IN A 192.0.2.3", "www.acme. 3600 IN A 192.0.2.2"],
      moved: [],
    });
    expect(await plan.run()).toHaveLength(1);
    await run(saveZone("www.acme", "@ A 192.0.2.9"));
    expect(await zoneOf("acme")).toEqual(["acme. A 192.0.2.1", "www.acme. A 192.0.2.9"]);
  });

  test("records on the TLD are offered a move, and leave no copy behind", async () => {
    await saveOnTld("old", "@ A 192.0.2.1\n* A 192.0.2.1\nwww A 192.0.2.2\nwww TXT hi\nftp A 192.0.2.3");
    const before = await zoneOf("old");
    expect((await holder.records.zone("old")).misplaced).toEqual(["ftp.old", "www.old"]);
    const one = await holder.records.plan("old", { dns: [{ name: "www.old", type: "A", data: "192.0.2.2" }] });
    expect(one.difference.moved).toEqual(["www.old. 3600 IN A 192.0.2.2", 'www.old. 3600 IN TXT "hi"']);
    await run(holder.records.plan("old", { moveDns: true }));
    expect([await zoneOf("old"), (await holder.records.zone("old")).misplaced]).toEqual([before, []]);
    expect((await holder.records.read("old")).dns.map(({ name }) => name)).toEqual(["old.", "*.old."]);
  });

  test("a large zone is split, a stopped run resumes, and the estimate covers the gas", async () => {
    const text = Array.from({ length: 70 }, (_, index) => `k${index}._domainkey TXT ${"k".repeat(130)}`).join("\n");
    const plan = await saveZone("big", text);
    expect(plan.steps.length).toBeGreaterThan(3);
    let asked = 0;
    await expect(plan.run({ confirm: () => ++asked <= 2 })).rejects.toMatchObject({ code: "declined" });
    const rest = await saveZone("big", text);
    expect(rest.steps).toHaveLength(plan.steps.length - 2);
    const used = (await rest.run()).reduce((sum, { gasUsed }) => sum + gasUsed, 0n);
    expect(used).toBeLessThanOrEqual(rest.gas);
    expect(await zoneOf("big")).toHaveLength(70);
  });

  test.each([
    ["www CNAME acme.\nwww TXT x", "A CNAME hides"],
    ["@ MX 10 mial", "no records in this zone: acme. MX"],
    ["a 60 A 192.0.2.1\na 90 A 192.0.2.2", "one TTL"],
    ["* A 192.0.2.1", "no wildcards"],
    ["@ A 192.0.2.1\nns.example. A 192.0.2.1", "not under acme.: ns.example. A"],
    ["@ SOA ns h 1 2 3 4 5\n@ NS ns.example.", "SOA and NS"],
    ["@ DNSKEY 257 3 13 AAAA", "1 DNSSEC"],
    ["a NS ns.example.\nb.a TXT x", "other servers: b.a.acme. TXT"],
    [`@ TXT ${`"${"x".repeat(255)}" `.repeat(5)}`, "too large for UDP"],
  ])("a doubtful zone warns (%#)", async (text, warning) => {
    expect((await saveZone("acme", text)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test.each([
    ["example. A 192.0.2.1", "another zone"],
    ["www A 192.0.2", "line 1"],
    [`@ TXT ${`"${"x".repeat(255)}" `.repeat(33)}`, "one set holds 8192"],
  ])("a bad zone is refused (%#)", async (text, message) => {
    await expect(async () => saveZone("acme", text)).rejects.toThrow(message);
  });
});

describe("selling", () => {
  test("names in use are reserved before sales open", async () => {
    await saveOnTld("shop", "www A 192.0.2.1\n@ MX 10 mx.mail\n_dmarc TXT x");
    expect((await holder.sales.prepareOpen("shop", PRICES)).warning).toContain("www.shop, mail.shop");
    const plan = await holder.sales.planOpen("shop", PRICES);
    expect([plan.reserved, plan.steps.at(-1)?.description]).toEqual([
      ["www.shop", "mail.shop"],
      "Start selling names under shop.",
    ]);
    await plan.run();
    expect((await buyer.subdomains.quote("www.shop", YEAR)).available).toBe(false);
    expect((await holder.sales.planOpen("shop", PRICES)).steps).toEqual([]);
  });

  test("the seller lists sold and reserved names, and cannot write to a sold one", async () => {
    await buy("bob.shop");
    expect((await holder.names.under("shop")).map(({ name, kind, owner }) => [name, kind, owner])).toEqual([
      ["bob.shop", "sold", bob.address],
      ["mail.shop", "given", alice.address],
      ["www.shop", "given", alice.address],
    ]);
    await expect(saveZone("shop", "bob A 192.0.2.1")).rejects.toMatchObject({ code: "name_taken" });
    await expect(holder.names.planGive("bob.shop", carol.address)).rejects.toMatchObject({ code: "name_taken" });
    await run(saveZone("bob.shop", "@ A 192.0.2.7", buyer));
    await saveOnTld("shop", "bob TXT planted");
    expect((await zoneOf("shop")).join()).not.toContain("bob");
  });

  test("a buyer hears of a name that ethers cannot resolve", async () => {
    expect((await buyer.subdomains.quote("plain.shop", YEAR)).warning).toBeNull();
    expect((await buyer.subdomains.quote("ab--c.shop", YEAR)).warning).toContain("ethers");
    expect((await buyer.subdomains.prepare(await buyer.subdomains.order("💩.shop", YEAR))).warning).toContain("ethers");
  });

  test("the buyer of a punycode name answers Fingertip, and sees one name", async () => {
    expect((await buyer.subdomains.quote("é.shop", YEAR)).warning).not.toContain("Fingertip");
    await buy("é.shop");
    await run(saveZone("xn--9ca.shop", "@ A 192.0.2.8", buyer));
    expect(await fingertip("xn--9ca.shop")).toBe("192.0.2.8");
    expect(namesIn(await holder.names.under("shop"))).toEqual(["bob.shop", "mail.shop", "www.shop", "xn--9ca.shop"]);
    expect(namesIn((await buyer.portfolio.names()).subdomains)).toEqual(["bob.shop", "xn--9ca.shop"]);

    const transfer = await buyer.names.planTransfer("é.shop", carol.address);
    expect([transfer.steps.length, transfer.warnings.at(-1)]).toEqual([1, expect.stringContaining("--move-dns")]);
    await transfer.run();
    expect([await fingertip("xn--9ca.shop"), await misplaced("é.shop")]).toEqual(["", ["xn--9ca.shop"]]);
    await run(heir.records.plan("é.shop", { moveDns: true }));
    expect(await fingertip("xn--9ca.shop")).toBe("192.0.2.8");
  });

  test.each([
    ["differs", "@ A 192.0.2.66", [], ["xn--9ca.shop. 3600 IN A 192.0.2.8"]],
    ["is stray", "www A 192.0.2.66", ["www.xn--9ca.shop. 3600 IN A 192.0.2.66"], []],
  ])("a copy on the Unicode node that %s is shown and mended", async (_what, text, removed, moved) => {
    const resolver = XNHNSResolver__factory.connect(chain.deployment.contracts.resolver, carol);
    const { records } = parseDns(text, "xn--9ca.shop");
    await (await resolver.setDNSRecords(namehash("é.shop"), encodeRecords(records))).wait();
    expect(await misplaced("é.shop")).toEqual([records[0].name.toString().slice(0, -1)]);
    const plan = await heir.records.plan("é.shop", { moveDns: true });
    expect(plan.difference).toEqual({ added: [], removed, moved });
    await plan.run();
    const answers = [await fingertip("xn--9ca.shop"), await fingertip("www.xn--9ca.shop")];
    expect([answers, await misplaced("é.shop")]).toEqual([["192.0.2.8", ""], []]);
  });

  test("a delegate of a punycode name saves its records, and its owner hears that the copy is old", async () => {
    const resolver = XNHNSResolver__factory.connect(chain.deployment.contracts.resolver, carol);
    await (await resolver.approve((await heir.names.read("é.shop")).node, bob, true)).wait();
    const plan = await saveZone("xn--9ca.shop", "@ A 192.0.2.9", buyer);
    expect(plan.warnings).toEqual([expect.stringContaining("Fingertip cannot find")]);
    await plan.run();
    expect([await zoneOf("é.shop"), await misplaced("é.shop")]).toEqual([
      ["xn--9ca.shop. A 192.0.2.9"],
      ["xn--9ca.shop"],
    ]);
  });

  test("a sold name is transferred, and its new owner hears that it pays the old", async () => {
    expect(await buyer.portfolio.notices("bob.shop")).toEqual([]);
    await run(buyer.names.planTransfer("bob.shop", carol.address));
    expect(await heir.portfolio.notices("bob.shop")).toMatchObject([{ message: expect.stringContaining(bob.address) }]);
    await run(heir.records.plan("bob.shop", { addresses: { eth: carol.address } }));
    expect(await heir.portfolio.notices("bob.shop")).toEqual([]);
  });
});

describe("giving", () => {
  test("a gift resolves to its owner, is their primary name, and can be taken back", async () => {
    await run(holder.names.planGive("bob.gift", bob.address));
    await expect(heir.names.planPrimary("bob.gift")).rejects.toMatchObject({ code: "other_address" });
    await run(buyer.names.planPrimary("bob.gift"));
    expect(await heir.names.primary(bob.address)).toBe("bob.gift");
    expect((await buyer.portfolio.names()).subdomains).toMatchObject([{ name: "bob.gift", kind: "given" }]);
    await run(buyer.names.planPrimary(null));
    expect(await buyer.names.primary()).toBeNull();
    const back = await holder.names.planReserve(["bob.gift"]);
    expect(back.warnings).toEqual([expect.stringContaining(`from ${bob.address}`)]);
    await back.run();
    expect((await buyer.portfolio.names()).subdomains).toEqual([]);
  });

  test("a punycode name's Unicode node goes with it in a gift, a transfer and a taking back", async () => {
    const name = "xn--9ca.gift";
    const serve = async (client, address) => {
      await run(saveZone(name, `@ A ${address}`, client));
      expect(await fingertip(name)).toBe(address);
    };
    await serve(holder, "192.0.2.1");
    await run(holder.names.planGive("é.gift", bob.address));
    expect(await fingertip(name)).toBe("");
    await serve(buyer, "192.0.2.2");
    await run(buyer.names.planTransfer(name, carol.address));
    expect(await fingertip(name)).toBe("");
    await serve(heir, "192.0.2.3");
    await run(holder.names.planGive(name, bob.address));
    expect(await fingertip(name)).toBe("");
    await run(holder.names.planReserve([name]));
    await serve(holder, "192.0.2.4");

    const registry = XNHNSRegistry__factory.connect(chain.deployment.contracts.registry, alice);
    await (await registry.setOwner(namehash("é.gift"), carol)).wait();
    expect(namesIn((await heir.portfolio.names()).subdomains)).toContain("é.gift");
    const back = await holder.names.planReserve([name]);
    expect(back.warnings).toEqual([
      expect.stringContaining(`é.gift from ${carol.address}`),
      expect.stringContaining("--move-dns"),
    ]);
    await back.run();
    expect(await registry.owner(namehash("é.gift"))).toBe(alice.address);

    await (await registry.setRecord(namehash("é.gift"), ZeroAddress, carol, 0)).wait();
    await run(holder.names.planGive(name, bob.address));
    await serve(buyer, "192.0.2.5");
  });

  test("a TLD's new holder hears what the seller still has", async () => {
    await run(
      holder.records.plan("sold", { addresses: { eth: alice.address, btc: BTC }, zone: parseDns("www TXT x", "sold") }),
    );
    await run(holder.names.planTransfer("sold", carol.address));
    expect((await heir.portfolio.notices("sold")).map(({ message }) => message)).toEqual([
      expect.stringMatching(`${alice.address}.*coin type 0`),
      expect.stringContaining("still controls www.sold"),
    ]);
    const marks = await heir.portfolio.marks((await heir.holdings()).tokens);
    expect(marks.get("sold")?.marks.map(({ kind }) => kind)).toEqual(["unknown", "former_holder"]);
    await run(heir.names.planReserve(["www.sold"]));
    await run(heir.records.plan("sold", { addresses: { eth: carol.address, btc: "" } }));
    expect([await heir.portfolio.notices("sold"), await zoneOf("sold")]).toEqual([[], ['www.sold. TXT "x"']]);
  });
});

test("after a burn, a slash and a takeover, the holder and a subdomain's owner are told", async () => {
  const told = async () => {
    const [[ofName], [ofToken]] = await Promise.all(
      [buyer, holder].map(async (client) => (await client.portfolio.names()).losses),
    );
    expect(await buyer.portfolio.notices("bob.lost")).toEqual(ofName ? [ofName] : []);
    return [ofName, ofToken].map((notice) => notice && `${notice.name} ${notice.kind}: ${notice.message}`);
  };
  await run(holder.sales.planOpen("lost", PRICES));
  await buy("bob.lost");
  await send(holder.tokens.prepareUnregister("lost"));
  expect(await told()).toEqual([
    expect.stringMatching(/^bob.lost burnt.*comes back/),
    expect.stringMatching(/^lost burnt/),
  ]);
  await chain.mint("lost", alice);
  expect(await told()).toEqual([undefined, undefined]);

  const registrar = HNSRegistrar__factory.connect(chain.deployment.contracts.registrar, carol);
  const value = (await registrar.snitchBond()) + (await chain.oracle.requestFee());
  await (await registrar.snitchOn("lost", { value })).wait();
  await chain.answer("lost", Status.gone);
  expect(await told()).toEqual([
    expect.stringMatching(/^bob.lost slashed/),
    expect.stringMatching(/^lost slashed.*lost the deposit/),
  ]);

  await chain.mint("lost", alice);
  await chain.mint("lost", carol);
  expect(await told()).toEqual([
    expect.stringMatching(/^bob.lost taken_over.*for good/),
    expect.stringMatching(/^lost taken_over/),
  ]);
});
