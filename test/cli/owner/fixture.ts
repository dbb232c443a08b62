import { execFile } from "node:child_process";
import type { Wallet } from "ethers";
import { anvilAccounts } from "../../../deploy/devnet/anvil.js";
import { binPath } from "../../../sdk/runtime/package-root.js";

export const [alice, bob, carol] = anvilAccounts();

export interface Run {
  code: number;
  stdout: string;
  stderr: string;
}

/** Runs the built bin with no terminal, and with no setting but `env`. */
export function runBin(args: string[], env: NodeJS.ProcessEnv = {}, onStderr?: (text: string) => void): Promise<Run> {
  return new Promise((resolve) => {
    const child = execFile(process.execPath, [binPath, ...args], { env }, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
    if (onStderr) child.stderr?.on("data", onStderr);
  });
}

export const keyOf = (wallet: Wallet) => ({ PRIVATE_KEY: wallet.privateKey });

/** The JSON of a run that succeeded. Parsing all of stdout shows that it holds nothing else. */
export function jsonOf({ code, stdout, stderr }: Run) {
  if (code !== 0) throw new Error(`Exit code ${code}:\n${stderr}`);
  return JSON.parse(stdout);
}
