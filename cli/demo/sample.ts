import type { Devnet } from "../../deploy/devnet/devnet.js";
import { actor, narrated } from "./actor.js";

const SAMPLE_TLD = "sample";

/** Wins a TLD on Handshake and mints it to the devnet's first account, so that there is something to look at. */
export async function bridgeSample(devnet: Devnet, signal: AbortSignal): Promise<void> {
  const { address, client } = actor(devnet, 0, "eth");
  console.log(`Bridging the TLD "${SAMPLE_TLD}"...`);
  await devnet.hsd.driver.setRecords({ [SAMPLE_TLD]: client.handshakeRecords(address) });
  const { state } = await client.claims.run(SAMPLE_TLD, narrated(signal));
  console.log(`Minted the NFTLD for "${SAMPLE_TLD}" on eth to ${state.token.holder}.`);
}
