import type { Wallet } from "ethers";
import { type Anvil, fundedRole, startAnvil } from "../../deploy/devnet/anvil.js";
import type { Case } from "./suite.js";

/** Cases that share a chain, which the first one starts and the last one stops. */
export function onAnvil(cases: { name: string; run(signer: Wallet): Promise<void> }[]): Case[] {
  let starting: Promise<Anvil> | undefined;
  return cases.map(({ name, run }, index) => ({
    name,
    async run() {
      starting ??= startAnvil(31337);
      const anvil = await starting;
      try {
        await run(await fundedRole(anvil.provider, "conformance"));
      } finally {
        if (index === cases.length - 1) await anvil.stop();
      }
    },
  }));
}
