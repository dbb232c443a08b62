import { parseEther, parseUnits, toQuantity } from "ethers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { XnhnsClient } from "../../../sdk/index.js";
import { ELSEWHERE, passTime, send, startWorld, type World } from "./fixture.js";

const LEFT = ["left", "back", "silent", "lost", "costly"];
const [BOND, REWARD] = [parseEther("0.1"), parseEther("0.05")];

let world: World;
let holder: XnhnsClient;
let alice, others;

const setFee = async (fee: bigint) => (await world.chain.oracle.connect(world.chain.owner).setRequestFee(fee)).wait();

beforeAll(async () => {
  world = await startWorld();
  [alice, ...others] = world.chain.accounts;
  holder = world.client(alice);
  await world.publish([...LEFT, "stays"], world.pointing(alice));
  for (const tld of [...LEFT, "stays"]) await world.chain.mint(tld, alice);
  await world.publish(LEFT, ELSEWHERE);
});
afterAll(() => world?.stop());

test("anyone can see whether a snitch would pay, with no account", async () => {
  const { snitches } = world.client(world.chain.provider);
  expect(await snitches.next("Left/")).toMatchObject({ action: "snitch", reward: REWARD, bond: BOND, fee: 0n });
  expect(await snitches.next("stays")).toMatchObject({ reason: "still_here" });
  expect(await snitches.next("nobody")).toMatchObject({ reason: "not_registered" });
});

test("an adapter on another Handshake network is not believed", async () => {
  const deployment = { ...world.chain.deployment, handshakeNetwork: "main" as const, adapterUrl: world.adapterUrl };
  await expect(new XnhnsClient(deployment, others[0]).snitches.next("left")).rejects.toThrow("and the adapter regtest");
});

test("a snitch wins its bond and half of the deposit", async () => {
  const client = world.client(others[0]);
  const { outcome, receipts } = await client.snitches.run("left", world.answered("left", "snitch"));
  expect([outcome, receipts.length, (await client.tld("left")).token]).toEqual(["gone", 1, null]);
  const before = await world.chain.provider.getBalance(others[0]);
  const { fee } = await send(client.deposits.prepareWithdrawCredit("standard"));
  expect(await world.chain.provider.getBalance(others[0])).toBe(before + BOND + REWARD - fee);
});

test("a lost bond is reported as lost", async () => {
  const client = world.client(others[1]);
  const { outcome } = await client.snitches.run("lost", world.answered("lost", "snitch", { status: "here" }));
  expect([outcome, await client.deposits.credits()]).toEqual(["here", []]);
});

test("no bond is risked on a name that is about to come back", async () => {
  await world.publish(["back"], world.pointing(alice), { provable: false });
  await expect(world.client(others[2]).snitches.run("back")).rejects.toMatchObject({ code: "changing" });
});

test("a rerun resumes an open snitch, and settles it once it has run out", async () => {
  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort(new Error("closed")) };
  await expect(world.client(others[3]).snitches.run("silent", options)).rejects.toThrow("closed");
  expect(await world.client(others[4]).snitches.next("silent")).toMatchObject({ reason: "snitch_open" });
  await expect(holder.tokens.prepareUnregister("silent")).rejects.toMatchObject({ code: "SnitchOpen" });
  await expect(holder.snitches.prepareSettle("silent")).rejects.toMatchObject({ code: "SnitchUndecided" });

  const client = world.client(others[3]);
  const { outcome, receipts } = await client.snitches.run("silent", {
    onProgress: () => void passTime(world.chain, 7300),
  });
  expect([outcome, receipts.length]).toEqual(["ran_out", 1]);
  expect(await client.deposits.credits()).toMatchObject([{ amount: BOND }]);
  expect(await client.snitches.next("silent")).toMatchObject({ reason: "cooling_off" });
});

test("a fee or gas that would eat the reward stops it", async () => {
  const { snitches } = world.client(others[5]);
  await setFee(REWARD);
  await expect(snitches.run("costly")).rejects.toThrow("The fee of 0.05 ETH would eat up");
  await setFee(0n);
  await world.chain.provider.send("anvil_setNextBlockBaseFeePerGas", [toQuantity(parseUnits("1000", "gwei"))]);
  await passTime(world.chain, 1);
  await expect(snitches.run("costly")).rejects.toMatchObject({ code: "unprofitable" });
  expect(await world.chain.provider.getTransactionCount(others[5])).toBe(0);
});
