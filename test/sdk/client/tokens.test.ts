import { Contract, parseEther } from "ethers";
import { afterAll, beforeAll, expect, test } from "vitest";
import type { XnhnsClient } from "../../../sdk/index.js";
import { Status, startChain, type TestChain } from "../../support/chain.js";
import { clientFor, DAY, passTime, send } from "./fixture.js";

let chain: TestChain;
let client: XnhnsClient;
let alice, bob;

const token = async (tld: string) => (await client.tld(tld)).token;

beforeAll(async () => {
  chain = await startChain();
  [alice, bob] = chain.accounts;
  client = clientFor(chain, alice);
});
afterAll(() => chain?.stop());

test("a top-up joins the token's deposit, and a burn pays all of it back", async () => {
  await chain.mint("topped", alice);
  await send(client.deposits.prepareTopUp("Topped/", parseEther("0.4")));
  await expect(client.deposits.prepareTopUp("topped", 1n, "high-value")).rejects.toThrow(
    "is at the standard registrar",
  );
  expect(await client.tokens.metadata("topped")).toMatchObject({ image: expect.stringMatching(/^data:image\/svg/) });

  const before = await chain.provider.getBalance(alice);
  const burn = await client.tokens.prepareUnregister("topped");
  expect(burn.description).toBe("Burn the token for topped and take back 0.5 ETH.");
  const { fee } = await burn.send();
  expect(fee).toBeLessThanOrEqual(burn.gasCost);
  expect(await chain.provider.getBalance(alice)).toBe(before + parseEther("0.5") - fee);
});

test("a mistyped TLD takes no top-up", async () => {
  await expect(client.deposits.prepareTopUp("toped", 1n)).rejects.toMatchObject({ code: "no_deposit" });
});

test("a migration adds what the new minimum needs, and a lock then holds it", async () => {
  await chain.mint("moving", alice);
  await expect(client.tokens.prepareMigrate("moving", "high-value", 1n)).rejects.toThrow("needs at least 20 ETH");
  await expect(client.tokens.prepareExtendLock("moving", DAY)).rejects.toMatchObject({ code: "no_locks" });
  const up = await client.tokens.prepareMigrate("moving", "high-value");
  expect(up.value).toBe(parseEther("19.9"));
  await up.send();
  await send(client.tokens.prepareMigrate("moving", "time-locked"));

  const lockedUntil = (await token("moving"))?.lockedUntil ?? 0;
  await send(client.tokens.prepareExtendLock("moving", DAY));
  expect(await token("moving")).toMatchObject({ deposit: parseEther("20"), lockedUntil: lockedUntil + DAY });
  await expect(client.tokens.prepareUnregister("moving")).rejects.toThrow(
    /^The deposit is locked until 20\d\d-.* UTC\.$/,
  );
  await passTime(chain, 31 * DAY);
  expect((await token("moving"))?.lockedUntil).toBeNull();
});

test("only the holder moves or burns a token", async () => {
  await chain.mint("mine", alice);
  const { tokens } = clientFor(chain, bob);
  await expect(tokens.prepareUnregister("mine")).rejects.toMatchObject({ code: "NotHolder" });
  await expect(tokens.prepareTransfer("mine", bob.address)).rejects.toThrow(`${bob.address} may not move this token.`);
  await expect(client.tokens.prepareTransfer("mine", chain.deployment.contracts.oracle)).rejects.toThrow(
    "cannot receive",
  );
  await expect(client.tokens.prepareUnregister("mine", { shares: true })).rejects.toMatchObject({ code: "no_shares" });
});

test("each exit of the high-value registrar can pay in shares", async () => {
  const { highValueRegistrar, vault } = chain.deployment.contracts;
  const shares = new Contract(vault, ["function maxWithdraw(address) view returns (uint256)"], chain.provider);
  await chain.mint("rich", alice, highValueRegistrar);
  await send(client.tokens.prepareUnregister("rich", { shares: true }));
  expect(await shares.maxWithdraw(alice)).toBe(parseEther("20"));

  await send(client.deposits.prepareTopUp("rich", parseEther("1"), "high-value"));
  await send(client.deposits.prepareWithdrawPending("rich", "high-value", { shares: true }));
  expect(await shares.maxWithdraw(alice)).toBe(parseEther("21"));

  await chain.mint("rich", alice, highValueRegistrar);
  await chain.mint("rich", bob);
  await send(client.deposits.prepareWithdrawCredit("high-value", { shares: true }));
  expect(await shares.maxWithdraw(alice)).toBe(parseEther("41"));
});

test("a request is waited for until it is answered", async () => {
  await chain.mint("asked", alice);
  await send(client.claims.prepareRefresh("asked"));
  const id = Number(await chain.oracle.requestCount());
  const request = await client.waitForRequest("asked", id, {
    onProgress: () => void chain.answer("asked", Status.gone),
  });
  expect(request).toMatchObject({ id, state: "answered", answer: { status: "gone", owner: null } });
});
