import type { Provider } from "ethers";
import { NFTLD__factory, XNHNSOracle__factory } from "../generated/index.js";
import type { Deployment } from "./record.js";

/** A deployment record that does not describe the chain that it was used with. */
export class WrongChainError extends Error {
  override readonly name = "WrongChainError";
}

/**
 * Checks that a record describes the chain behind `provider`. A reporter must do this before it votes: with the
 * wrong namespace or registry, every TLD would look gone.
 */
export async function assertWiring(provider: Provider, deployment: Deployment): Promise<void> {
  const { namespace, chainId, contracts } = deployment;
  const expectSame = (what: string, onChain: unknown, recorded: unknown): void => {
    if (String(onChain) === String(recorded)) return;
    throw new WrongChainError(`The record for "${namespace}" has ${what} ${recorded}, but the chain has ${onChain}.`);
  };
  expectSame("chain id", (await provider.getNetwork()).chainId, chainId);
  for (const name of ["oracle", "nftld"] as const) {
    if ((await provider.getCode(contracts[name])) === "0x") {
      throw new WrongChainError(`The chain for "${namespace}" has no ${name} contract at ${contracts[name]}.`);
    }
  }
  const nftld = NFTLD__factory.connect(contracts.nftld, provider);
  expectSame("oracle", await nftld.oracle(), contracts.oracle);
  expectSame("registry", await nftld.registry(), contracts.registry);
  expectSame("namespace", await XNHNSOracle__factory.connect(contracts.oracle, provider).namespace(), namespace);
}
