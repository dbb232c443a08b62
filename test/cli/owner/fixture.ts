import type { Wallet } from "ethers";
import { anvilAccounts } from "../../../deploy/devnet/anvil.js";
import { type Outcome, runXnhns } from "../../support/cli.js";

export const [alice, bob, carol] = anvilAccounts();

export const runBin = (args: string[], env = {}, onStderr?: (text: string) => void) =>
  runXnhns(args, { env, onStderr });

export const keyOf = (wallet: Wallet) => ({ PRIVATE_KEY: wallet.privateKey });

/** The JSON of a run that succeeded. Parsing all of stdout shows that it holds nothing else. */
export function jsonOf({ code, stdout, stderr }: Outcome) {
  if (code !== 0) throw new Error(`Exit code ${code}:\n${stderr}`);
  return JSON.parse(stdout);
}
