import { anvilAccounts } from "../../deploy/devnet/anvil.js";
import { XnhnsClient } from "../../sdk/client/index.js";
import type { TestDevnet } from "../support/devnet.js";

export const [alice, bob, carol, dave] = anvilAccounts();

/** What the first chain holds, seen and changed from outside the browser. */
export function clientOf(devnet: TestDevnet, account = alice) {
  return new XnhnsClient(devnet.info.chains[0], account.connect(devnet.chains[0].provider), { pollMs: 100 });
}

export async function mintFor(devnet: TestDevnet, account, ...tlds: string[]) {
  const client = clientOf(devnet, account);
  const resource = client.handshakeRecords(account.address);
  await devnet.hsd.driver.setRecords(Object.fromEntries(tlds.map((tld) => [tld, resource])));
  for (const tld of tlds) await client.claims.run(tld);
  return client;
}
