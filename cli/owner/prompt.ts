import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { CliError, ExitCode } from "../exit.js";

/** Null if the person ends the input, or presses Ctrl-C. Prompts go to stderr, so that stdout holds only results. */
function ask(question: string, output: NodeJS.WritableStream): Promise<string | null> {
  const lines = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  return new Promise((resolve) => {
    lines.on("close", () => resolve(null));
    lines.on("SIGINT", () => lines.close());
    lines.question(question, (answer) => {
      resolve(answer);
      lines.close();
    });
  });
}

export function requireTerminal(): void {
  if (process.stdin.isTTY) return;
  throw new CliError("There is no terminal to ask on, so nothing was sent. Add --yes to go ahead.", ExitCode.usage);
}

/** Anything but yes is no. */
export async function askYesOrNo(question: string): Promise<boolean> {
  requireTerminal();
  const answer = await ask(`${question} [y/N] `, process.stderr);
  if (answer === null) console.error();
  return /^y(es)?$/i.test(answer?.trim() ?? "");
}

export async function askPassword(): Promise<string> {
  if (!process.stdin.isTTY) {
    throw new CliError(
      "There is no terminal to ask for the keystore's password. Set KEYSTORE_PASSWORD.",
      ExitCode.usage,
    );
  }
  const answer = ask("", new Writable({ write: (_chunk, _encoding, done) => done() }));
  // Only now is the terminal's echo off.
  process.stderr.write("Keystore password: ");
  const password = await answer;
  console.error();
  if (password === null) throw new CliError("No password was given.", ExitCode.usage);
  return password;
}
