import { parseEther, Wallet } from "ethers";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { XnhnsClient } from "../../../sdk/index.js";
import { startChain, type TestChain } from "../../support/chain.js";
import { clientFor, faultyProvider, send } from "./fixture.js";

let chain: TestChain;
let alice, bob, carol;

const refusal = (message: string, code = -32005) => ({ error: { code, message } });

/** Runs `body` on a chain that mines only when told to. */
async function withoutMining(body: () => Promise<void>) {
  await chain.provider.send("evm_setAutomine", [false]);
  try {
    await body();
  } finally {
    await chain.provider.send("evm_setAutomine", [true]);
  }
}

beforeAll(async () => {
  chain = await startChain();
  [alice, bob, carol] = chain.accounts;
  for (const tld of ["one", "two", "three"]) await chain.mint(tld, alice);
});
afterAll(() => chain?.stop());

describe("could not tell is never no", () => {
  test.each(["eth_call", "eth_estimateGas", "eth_getBalance", "eth_getBlockByNumber"])(
    "a rate limit on %s",
    async (limited) => {
      const provider = faultyProvider(chain, ({ method }) => (method === limited ? refusal("slow down") : undefined));
      const failure = { name: "UnavailableError", retryable: true, message: expect.stringContaining("slow down") };
      await expect(clientFor(chain, alice.connect(provider)).tokens.prepareUnregister("one")).rejects.toMatchObject(
        failure,
      );
    },
  );

  test("an error with no message is not a revert", async () => {
    const provider = faultyProvider(chain, ({ method }) => (method === "eth_call" ? refusal("") : undefined));
    await expect(clientFor(chain, alice.connect(provider)).tld("one")).rejects.toMatchObject({ retryable: true });
  });

  test("a node that gives no reason for a failed estimate is asked by a call", async () => {
    const provider = faultyProvider(chain, ({ method }) =>
      method === "eth_estimateGas" ? refusal("execution reverted", 3) : undefined,
    );
    await expect(clientFor(chain, bob.connect(provider)).tokens.prepareUnregister("one")).rejects.toMatchObject({
      code: "NotHolder",
    });
  });

  test("a node that lags behind the client's own transaction is not believed", async () => {
    const old = await chain.provider.send("eth_getBlockByNumber", ["latest", false]);
    const provider = faultyProvider(chain, ({ method }) =>
      method === "eth_getBlockByNumber" ? { result: old } : undefined,
    );
    const client = clientFor(chain, alice.connect(provider));
    await send(client.deposits.prepareTopUp("one", 1n));
    await expect(client.tld("one")).rejects.toThrow("is behind");
  });
});

describe("sending", () => {
  test("a record for another chain is refused before anything else", async () => {
    const client = new XnhnsClient({ ...chain.deployment, namespace: "matic" }, alice);
    await expect(client.records.prepareUseResolver("one")).rejects.toMatchObject({ name: "WrongChainError" });
    await expect(client.tld("one")).rejects.toMatchObject({ name: "WrongChainError" });
  });

  test("an account that cannot pay is told what it needs", async () => {
    const poor = Wallet.createRandom(chain.provider);
    const { deposits } = clientFor(chain, poor);
    await expect(deposits.prepareTopUp("one", parseEther("1"), "standard")).rejects.toThrow(
      "has 0 ETH, and this needs 1 ETH",
    );
    await (await carol.sendTransaction({ to: poor, value: parseEther("1") })).wait();
    await expect(deposits.prepareTopUp("one", parseEther("1"), "standard")).rejects.toMatchObject({
      code: "insufficient_funds",
    });
  });

  test("with no signer a write can be prepared, but not sent", async () => {
    const client = new XnhnsClient(chain.deployment, chain.provider, { account: alice.address });
    const transaction = await client.tokens.prepareUnregister("one");
    expect(transaction.from).toBe(alice.address);
    await expect(transaction.send()).rejects.toThrow("needs a signer");
  });

  test("a transaction that has gone stale is not sent", async () => {
    await chain.mint("stale", carol);
    const burn = await clientFor(chain, carol).tokens.prepareUnregister("stale");
    await burn.send();
    const nonce = await carol.getNonce();
    await expect(burn.send()).rejects.toMatchObject({ code: "NotRegistered" });
    expect(await carol.getNonce()).toBe(nonce);
  });

  test("one that fails once mined says why", async () => {
    const node = await chain.mint("raced", carol);
    await (await chain.nftld.connect(carol).approve(bob, node)).wait();
    const burn = await clientFor(chain, carol).tokens.prepareUnregister("raced");
    const overtake = async () => {
      const fees = { gasLimit: 300_000, maxFeePerGas: 10n ** 12n, maxPriorityFeePerGas: 10n ** 12n };
      await chain.nftld.connect(bob).transferFrom(carol, bob, node, fees);
      await chain.provider.send("evm_mine", []);
    };
    await withoutMining(() =>
      expect(burn.send({ onSent: overtake })).rejects.toThrow(/failed, and only its gas.*does not hold it/),
    );
  });

  test("one that the wallet speeds up is followed, and one that it cancels is reported", async () => {
    const topUp = await clientFor(chain, alice).deposits.prepareTopUp("two", 5n);
    const replaceWith = (call) => async (hash) => {
      const { nonce, maxFeePerGas } = await chain.provider.getTransaction(hash);
      const fees = { maxFeePerGas: maxFeePerGas * 2n, maxPriorityFeePerGas: maxFeePerGas * 2n };
      await alice.sendTransaction({ ...call, ...fees, nonce, gasLimit: 300_000 });
      await chain.provider.send("evm_mine", []);
    };
    await withoutMining(async () => {
      const { to, data, value } = topUp;
      expect((await topUp.send({ onSent: replaceWith({ to, data, value }) })).status).toBe(1);
      await expect(topUp.send({ onSent: replaceWith({ to: alice.address }) })).rejects.toMatchObject({
        code: "replaced",
      });
    });
  });
});

describe("holdings", () => {
  const names = ({ tokens }) => tokens.map(({ tld }) => tld);

  beforeAll(async () => {
    const { tokens, deposits } = clientFor(chain, alice);
    await chain.provider.send("anvil_mine", [100]);
    await send(tokens.prepareTransfer("three", bob.address));
    await chain.mint("four", alice);
    await send(deposits.prepareTopUp("unnamed", 7n, "time-locked"));
  });

  test("are found in logs through a provider that caps ranges", async () => {
    const provider = faultyProvider(chain, ({ method, params }) =>
      method === "eth_getLogs" && params[0].toBlock - params[0].fromBlock >= 10
        ? refusal("10 blocks at most")
        : undefined,
    );
    const holdings = await clientFor(chain, provider).holdings(alice.address.toLowerCase());
    expect(names(holdings)).toEqual(["four", "one", "two"]);
    expect(holdings.pendingDeposits).toMatchObject([{ tld: null, amount: 7n, registrar: { name: "time-locked" } }]);
  });

  test("are never empty because logs were refused", async () => {
    const provider = faultyProvider(chain, ({ method }) =>
      method === "eth_getLogs" ? refusal("no logs here") : undefined,
    );
    await expect(clientFor(chain, provider).holdings(alice.address)).rejects.toMatchObject({ retryable: true });
  });

  test("come from logs where the subgraph does not answer", async () => {
    const client = new XnhnsClient({ ...chain.deployment, graphUrl: chain.rpcUrl }, alice);
    expect(names(await client.holdings())).toEqual(["four", "one", "two"]);
  });
});
