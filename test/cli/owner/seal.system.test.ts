import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { encodeTransaction, littleEndian } from "../../../core/handshake/transaction-encoding.js";
import { fromHex, NETWORKS, SEAL_SCRIPT, scriptAddress, toHex } from "../../../core/index.js";
import { formatHandshakeAddress } from "../../../sdk/hsw/address.js";
import { HsdNode, sealAddress } from "../../../sdk/hsw/index.js";
import { spawnService } from "../../support/service-process.js";
import { alice, bob, carol, jsonOf } from "./fixture.js";
import { useDevnet } from "./on-devnet.js";

const net = useDevnet({ roots: "signed" });
const { as, json, hsd, hsw, withEnv } = net;

const infoOf = async (tld: string) => (await hsd("getnameinfo", tld)).info;
const mine = (blocks: number) => net.devnet.hsd.driver.mine(blocks);
const tipName = (tld: string) => new HsdNode(net.devnet.hsd).name(tld, NETWORKS.regtest);

beforeAll(async () => {
  await net.mint(alice, ["acme", "steps", "sold", "moving", "lapsing"]);
  await net.newWallet("stranger", 10);
});

test("the seal's address on mainnet is the one that is known", async () => {
  expect(await sealAddress(NETWORKS.main)).toBe("hs1qu3nrzrjkd783ftpk7l4hvpa96aazx5dddw66hgs2zuukckcchrqsw3f8kc");
});

describe("before anything is frozen", () => {
  test("without --confirm it shows the records and exits 2, even with --yes", async () => {
    const { code, stderr } = await as(alice, "seal acme --yes");
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/TXT .*names who minted.*no way to serve a signed site/s),
    ]);
    expect((await as(alice, "seal acme --confirm steps --yes")).code).toBe(2);
    expect((await infoOf("acme")).transfer).toBe(0);
  });

  test("it refuses a stranger, records that name another than the holder, and a transfer elsewhere", async () => {
    const refusal = async (wallet, tld: string) =>
      JSON.parse((await as(wallet, `seal ${tld} --confirm ${tld} --yes --json`)).stdout).error.code;
    expect(await refusal(bob, "acme")).toBe("not_owner");
    await json(alice, `transfer sold ${bob.address} --yes`);
    expect(await refusal(bob, "sold")).toBe("wrong_records");
    // The update is mined, and not yet provable.
    await net.devnet.hsd.driver.setRecords({ moving: { records: [] } }, { provable: false });
    expect(await refusal(alice, "moving")).toBe("wrong_records");
    await net.devnet.hsd.driver.setRecords({ moving: net.pointing(alice) });
    await net.mined((await hsw("sendtransfer", "moving", await hsw("getnewaddress"))).hash);
    await mine(10);
    expect(await refusal(alice, "moving")).toBe("in_transfer");
  });

  test("it resumes at each step, and can be cancelled until FINALIZE", async () => {
    const step = async () => {
      const run = await as(alice, "seal steps --confirm steps --yes --no-wait --json");
      return { ...jsonOf(run), said: run.stderr };
    };
    const begun = await step();
    expect(begun.said).toContain("hsw-rpc sendcancel steps");
    expect((await step()).handshakeTransactions).toEqual([]);
    await net.mined(begun.handshakeTransactions[0].hash);
    expect((await step()).said).toMatch(/allows FINALIZE after 9 blocks/);
    await net.mined((await hsw("sendcancel", "steps")).hash);
    expect((await infoOf("steps")).transfer).toBe(0);

    const unsigned = () => withEnv({}, `seal steps --confirm steps --unsigned --from ${alice.address}`);
    expect(await unsigned()).toMatchObject({ code: 1, stderr: expect.stringContaining("--handshake-only") });
    expect(jsonOf(await withEnv({}, "seal steps --confirm steps --handshake-only --yes --json")).frozen).toBe(true);
    expect(jsonOf(await unsigned()).transactions).toHaveLength(1);
    expect((await json(alice, "seal steps --confirm steps --yes")).token.seal).not.toBeNull();
    expect((await json(alice, "seal steps --confirm steps --yes")).transactions).toEqual([]);
  });
});

describe("a sealed name", () => {
  beforeAll(async () => {
    await json(alice, "subdomain sell lapsing --prices 0.01 --yes");
    await json(alice, "subdomain cap lapsing --yes");
    for (const tld of ["acme", "lapsing"]) await json(alice, `seal ${tld} --confirm ${tld} --yes`);
  });

  test("keeps its token, and says so to a buyer", async () => {
    expect(await as(alice, "unregister lapsing --yes")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("sealed"),
    });
    expect((await as(bob, "snitch lapsing --proof --yes")).stderr).toContain("has not lapsed");
    expect((await as(bob, "status lapsing")).stdout).toMatch(/Sealed +yes; it needs renewing .*prices are capped/s);
    const { stderr } = await as(bob, "subdomain buy bob.lapsing --yes");
    expect(stderr).toMatch(/at no more than you paid, if nobody renews lapsing on Handshake by about \d{4}-/);
  });

  test("is refused UPDATE, TRANSFER and REVOKE by hsd, which takes the same transaction as a RENEW", async () => {
    const anyoneSpends = Uint8Array.of(0x51);
    const feeAddress = await formatHandshakeAddress(scriptAddress(anyoneSpends), NETWORKS.regtest);
    const funding = await hsw("sendtoaddress", feeAddress, 0.01);
    await net.mined(funding);
    const tip = await mine(5);
    const { details } = await hsw("gettransaction", funding);
    const fee = { txid: funding, index: details.find(({ address }) => address === feeAddress).vout };
    const { owner, nameHash, height, coin } = await tipName("acme");

    async function broadcast(type: number, ...items: Uint8Array[]) {
      const covenant = { type, items: [fromHex(nameHash), littleEndian(height, 4), ...items] };
      const inputs = [owner, fee].map(({ txid, index }) => ({ txid, index, sequence: 0xffffffff }));
      const outputs = [{ value: BigInt(coin.value), address: scriptAddress(SEAL_SCRIPT), covenant }];
      const tx = toHex(
        encodeTransaction({ version: 0, inputs, outputs, locktime: 0 }, [[SEAL_SCRIPT], [anyoneSpends]]),
      );
      return (await fetch(`${net.devnet.hsd.url}/broadcast`, { method: "POST", body: JSON.stringify({ tx }) })).json();
    }
    const refusal = { error: { message: expect.stringContaining("failure: mandatory-script-verify-flag") } };
    expect(await broadcast(7, Uint8Array.of(0))).toMatchObject(refusal);
    expect(await broadcast(9, Uint8Array.of(0), new Uint8Array(20))).toMatchObject(refusal);
    expect(await broadcast(11)).toMatchObject(refusal);
    await broadcast(8, fromHex(await hsd("getblockhash", tip - 2 * NETWORKS.regtest.renewalMaturity)));
    const minedAt = await mine(1);
    expect(await tipName("acme")).toMatchObject({ renewal: minedAt, sealed: true });

    await expect(hsw("sendupdate", "acme", { records: [] })).rejects.toThrow("does not own");
    expect((await as(alice, "publish acme --yes")).stderr).toContain("It is sealed, so nobody can change");
  });

  test("is renewed by a stranger's wallet, once, and anyone shows that on chain", async () => {
    await mine(5);
    const renew = async (flags = "") =>
      jsonOf(await withEnv({ HSW_WALLET: "stranger" }, `renew acme --yes --json${flags}`));
    const before = (await json(bob, "status acme")).token.seal.expiryHeight;
    expect((await renew(" --no-wait")).results).toMatchObject([{ status: "sent" }]);
    expect((await renew()).results).toMatchObject([{ status: "pending" }]);
    const minedAt = await mine(1);
    expect(await tipName("acme")).toMatchObject({ renewal: minedAt, sealed: true });
    await mine(5);
    const { minedAt: again } = await renew();
    const { token } = await json(bob, "seal acme --show-renewal --yes");
    expect([before < again + 5000, token.seal.expiryHeight]).toEqual([true, again + 5000]);
  });

  test("is renewed by a watchtower within its limit, which a restart does not reset", async () => {
    await mine(3000);
    const watch = (RENEW_LIMIT: string) => {
      const service = spawnService("watchtower", {
        DEPLOYMENTS: join(net.devnet.dir, "deployments", "eth.json"),
        ADAPTER_URL: net.devnet.info.adapterUrl,
        POLL_INTERVAL_MS: "100",
        EXPIRY_WARNING_BLOCKS: "2500",
        STATE_DIR: join(net.devnet.dir, "state"),
        RENEW_SEALED: "true",
        RENEW_LIMIT,
        HSW_URL: net.devnet.hsd.walletUrl,
        HSW_WALLET: "stranger",
        HSD_URL: net.devnet.hsd.url,
      });
      onTestFinished(async () => void (await service.stop()));
      const events = (type: string) => service.lines.filter((line) => line.type === type);
      const heldBack = (count: number) =>
        service.waitFor("the limit", () => events("renew_limit_reached").length === count);
      return { ...service, events, heldBack };
    };
    const broke = watch("0");
    await broke.heldBack(3);
    const sealed = broke.events("expiring").flatMap(({ tld, sealed }) => (sealed ? tld : []));
    expect(sealed.sort()).toEqual(["acme", "lapsing", "steps"]);
    await broke.stop();

    const limit = (1.5 * Number(broke.events("renew_limit_reached")[0].amount)).toFixed(6);
    const paying = watch(limit);
    await paying.heldBack(2);
    expect(paying.events("renewed")).toMatchObject([{ tld: "steps" }]);
    await paying.stop();
    const minedAt = await mine(1);
    expect((await infoOf("steps")).renewal).toBe(minedAt);
    const restarted = watch(limit);
    await restarted.heldBack(2);
    expect(restarted.events("renewed")).toEqual([]);
  });

  test("that is left to expire is slashed by proof, and bridged by its next owner", async () => {
    await mine((await infoOf("lapsing")).renewal + 5000 - (await net.devnet.hsd.driver.height()));
    await net.devnet.hsd.driver.mineUntilProvable();
    expect((await as(carol, "snitch lapsing --yes")).stderr).toContain("only a proof");
    expect((await json(carol, "snitch lapsing --proof --yes")).outcome).toBe("gone");
    await net.devnet.hsd.driver.setRecords({ lapsing: net.pointing(carol) });
    expect((await json(carol, "claim lapsing --proof --yes")).token).toMatchObject({
      holder: carol.address,
      seal: null,
    });
    expect((await as(bob, "get bob.lapsing")).stdout).toContain("have ended for good");
  });
});
