import { parseEther, toQuantity } from "ethers";
import { packReport, tldNode } from "../../core/index.js";
import { HNSRegistrar__factory } from "../../sdk/generated/index.js";
import type { TestChain } from "./chain.js";

export const DEPOSIT = parseEther("0.1");
export const BOND = parseEther("0.1");

const BLOCK_GAS_LIMIT = 30_000_000;
const registrar = HNSRegistrar__factory.createInterface();

export interface PlainCall {
  from: string;
  to: string;
  data: string;
  value?: bigint;
  gas?: number;
}

/** Mines the calls in one block, however much gas they take, and then has anvil mine each transaction again. */
export async function mineTogether({ provider }: TestChain, calls: PlainCall[], { automine = true } = {}) {
  await provider.send("evm_setAutomine", [false]);
  await provider.send("anvil_autoImpersonateAccount", [true]);
  const nonces = new Map<string, number>();
  for (const from of new Set(calls.map((call) => call.from))) {
    nonces.set(from, await provider.getTransactionCount(from));
    if ((await provider.getBalance(from)) < parseEther("2000")) {
      await provider.send("anvil_setBalance", [from, toQuantity(parseEther("10000"))]);
    }
  }
  const fees = { maxFeePerGas: toQuantity(100e9), maxPriorityFeePerGas: "0x1" };
  const hashes = await Promise.all(
    calls.map(({ value = 0n, gas = 400_000, ...call }) => {
      const nonce = nonces.get(call.from) ?? 0;
      nonces.set(call.from, nonce + 1);
      const quantities = { value: toQuantity(value), gas: toQuantity(gas), nonce: toQuantity(nonce) };
      return provider.send("eth_sendTransaction", [{ ...call, ...fees, ...quantities }]);
    }),
  );
  await provider.send("evm_setBlockGasLimit", [toQuantity(4_000_000_000)]);
  await provider.send("evm_mine", []);
  await provider.send("evm_setBlockGasLimit", [toQuantity(BLOCK_GAS_LIMIT)]);
  await provider.send("evm_setAutomine", [automine]);
  const block = await provider.getBlock("latest");
  const mined = new Set(block?.transactions);
  if (!block || !hashes.every((hash) => mined.has(hash))) throw new Error("Not every call was mined.");
  return block.number;
}

export function requestCall(chain: TestChain, kind: "verify" | "snitch", tld: string, from: string): PlainCall {
  const data =
    kind === "verify" ? registrar.encodeFunctionData("verify", [tld]) : registrar.encodeFunctionData("snitchOn", [tld]);
  return { from, to: chain.deployment.contracts.registrar, data, value: kind === "verify" ? DEPOSIT : BOND };
}

/** Mints to `holder`. The votes are a stand-in for the relayer's, at Handshake height 1 and so below any real one. */
export async function mintAll(chain: TestChain, tlds: string[], holder: string) {
  const { oracle, deployment, reporter, nftld } = chain;
  const report = packReport({ status: "owned", source: "chain", height: 1, owner: holder });
  for (let start = 0; start < tlds.length; start += 500) {
    const some = tlds.slice(start, start + 500);
    const firstId = Number(await oracle.requestCount()) + 1;
    const votes = some.map((tld, index) => ({ requestId: firstId + index, node: tldNode(tld), report }));
    const vote = { from: reporter.address, to: deployment.contracts.oracle, gas: 25_000_000 };
    const register = (tld: string) => registrar.encodeFunctionData("register(bytes32)", [tldNode(tld)]);
    const before = await nftld.balanceOf(holder);
    await mineTogether(
      chain,
      some.map((tld) => requestCall(chain, "verify", tld, holder)),
    );
    await mineTogether(chain, [{ ...vote, data: oracle.interface.encodeFunctionData("vote", [votes]) }]);
    await mineTogether(
      chain,
      some.map((tld) => ({ from: holder, to: deployment.contracts.registrar, data: register(tld) })),
    );
    if ((await nftld.balanceOf(holder)) - before !== BigInt(some.length)) throw new Error("Not every TLD was minted.");
  }
}
