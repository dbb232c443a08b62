import { dataLength, getCreateAddress, type JsonRpcProvider, MaxUint256, toQuantity } from "ethers";
import { readArtifact } from "../../sdk/runtime/artifacts.js";
import { briefMessage, DeployError } from "./error.js";
import type { Step } from "./plan.js";

export interface Estimate {
  /** False if the node cannot simulate dependent transactions, so that the gas comes from the code's size. */
  simulated: boolean;
  steps: { name: string; gas: bigint }[];
  gas: bigint;
  gasPrice: bigint;
  cost: bigint;
}

interface Call {
  from: string;
  to?: string;
  data: string;
}

interface SimulatedBlock {
  calls: { status: string; gasUsed: string; error?: { message: string } }[];
}

const GAS_PER_CODE_BYTE = 216;
const STEP_ALLOWANCE = 250_000;

async function buildCalls(steps: Step[], from: string, firstNonce: number): Promise<Call[]> {
  const at = (name: string): string =>
    getCreateAddress({ from, nonce: firstNonce + steps.findIndex((step) => step.name === name) });
  return Promise.all(steps.map(async (step) => ({ from, ...(await step.build(at)) })));
}

/** One block for each call, so that no block's gas limit is met. Undefined if the node has no `eth_simulateV1`. */
async function simulate(provider: JsonRpcProvider, calls: Call[], from: string): Promise<SimulatedBlock[] | undefined> {
  const stateOverrides = { [from]: { balance: toQuantity(MaxUint256 >> 128n) } };
  const blockStateCalls = calls.map((call) => ({ stateOverrides, calls: [call] }));
  try {
    return await provider.send("eth_simulateV1", [{ blockStateCalls }, "latest"]);
  } catch (error) {
    if (/method|unsupported|not (supported|available|allowed)/i.test(briefMessage(error))) return undefined;
    throw new DeployError(`The node could not simulate the deployment: ${briefMessage(error)}`, { cause: error });
  }
}

function gasFromSize({ creates }: Step): bigint {
  return BigInt(STEP_ALLOWANCE + (creates ? dataLength(readArtifact(creates).bytecode) * GAS_PER_CODE_BYTE : 0));
}

/** What a whole deployment would cost. It sends nothing. */
export async function estimateDeployment(provider: JsonRpcProvider, plan: Step[], deployer: string): Promise<Estimate> {
  const calls = await buildCalls(plan, deployer, await provider.getTransactionCount(deployer));
  const blocks = await simulate(provider, calls, deployer);
  const steps = plan.map((step, index) => {
    if (!blocks) return { name: step.name, gas: gasFromSize(step) };
    const result = blocks[index]?.calls[0];
    if (result?.status === "0x1") return { name: step.name, gas: BigInt(result.gasUsed) };
    throw new DeployError(`Step "${step.name}" would fail: ${result?.error?.message ?? "the node gave no result"}.`);
  });
  const gas = steps.reduce((total, step) => total + step.gas, 0n);
  const gasPrice = BigInt(await provider.send("eth_gasPrice", []));
  return { simulated: blocks !== undefined, steps, gas, gasPrice, cost: gas * gasPrice };
}
