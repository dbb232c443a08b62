import { type Provider, Wallet } from "ethers";
import type { Devnet } from "../../deploy/devnet/devnet.js";
import { type RunOptions, XnhnsClient } from "../../sdk/client/index.js";

const STEP_TIMEOUT_MS = 180_000;

/** One of the devnet's funded accounts, on one of its chains. */
export interface Actor {
  address: string;
  client: XnhnsClient;
  provider: Provider;
  wallet: Wallet;
}

export function actor({ info, chains }: Devnet, account: number, namespace: string): Actor {
  const key = info.accounts[account]?.privateKey;
  const deployment = info.chains.find((chain) => chain.namespace === namespace);
  const provider = chains.find((chain) => chain.deployment.namespace === namespace)?.provider;
  if (!key || !deployment || !provider) throw new Error(`The devnet has no account ${account} on "${namespace}".`);
  const wallet = new Wallet(key, provider);
  return { address: wallet.address, provider, wallet, client: new XnhnsClient(deployment, wallet, { pollMs: 100 }) };
}

/** Prints each transaction as it is sent, and ends a wait that has gone on too long. */
export function narrated(signal: AbortSignal): RunOptions {
  return {
    signal: AbortSignal.any([signal, AbortSignal.timeout(STEP_TIMEOUT_MS)]),
    onSent: (_hash, { description }) => console.log(`    ${description}`),
  };
}
