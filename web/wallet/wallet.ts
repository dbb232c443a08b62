import type { Signer } from "ethers";
import type { Chain } from "../app/chain.js";

/** One connected account. */
export interface Wallet {
  name: string;
  address: string;
  /** Its provider is the chain's own, so that reads never depend on the wallet. */
  signerFor(chain: Chain): Signer;
  /** Missing where the wallet signs for every chain. */
  switchTo?(chain: Chain): Promise<void>;
}
