import { afterAll, afterEach, beforeAll } from "vitest";
import { tldNode } from "../../core/index.js";
import { HNSRegistrar__factory } from "../../sdk/generated/index.js";
import { mineTogether, requestCall } from "../support/bulk.js";
import type { TestChain } from "../support/chain.js";
import { BOB } from "../support/claims.js";
import { cleanup, type Operator, startOperator, startStage } from "../support/operator.js";

/** One hsd, adapter and queue for the file. Returns a function that gives a test a chain of its own. */
export function useStages(startQueue?: Parameters<typeof startOperator>[0]) {
  let operator: Operator;
  const { own, stop } = cleanup();
  beforeAll(async () => {
    operator = await startOperator(startQueue);
  });
  afterEach(async () => {
    operator.hsdProxy.fault = {};
    await stop();
  });
  afterAll(() => operator?.stop());
  return async (setup?: Parameters<typeof startStage>[1]) => own(await startStage(operator, setup));
}

/** Opens a request from Bob. */
export async function request(chain: TestChain, tld: string, kind: "verify" | "snitch" = "verify") {
  await mineTogether(chain, [requestCall(chain, kind, tld, BOB)]);
  const id = Number(await chain.oracle.requestCount());
  const outcome = () => chain.oracle.getRequest(tldNode(tld), id);
  return { id, outcome, isClosed: async () => (await outcome()).status !== 0n };
}

export const registrarOf = ({ deployment, provider }: TestChain) =>
  HNSRegistrar__factory.connect(deployment.contracts.registrar, provider);

export async function passTime({ provider }: TestChain, seconds: number) {
  await provider.send("evm_increaseTime", [seconds]);
  await provider.send("evm_mine", []);
}
