import { spawn } from "node:child_process";
import { once } from "node:events";
import { foundryBinary } from "../runtime/chain/foundry.js";
import { packagePath } from "../runtime/process/package-root.js";

/** Runs a command in the project's root, and throws unless it exits 0. A quiet one's output is in the result, or the error. */
export async function run(
  command: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
  quiet = false,
): Promise<string> {
  const stdio = quiet ? "pipe" : "inherit";
  const child = spawn(command, args, { cwd: packagePath(), env: { ...process.env, ...env }, stdio });
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream?.on("data", (chunk) => {
      output += chunk;
    });
  const [code, signal] = await once(child, "close");
  if (code !== 0) throw new Error(`${output}${command} ${args.join(" ")} ended with ${signal ?? `exit code ${code}`}`);
  return output;
}

export async function runTool(tool: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<void> {
  await run(packagePath("node_modules", ".bin", tool), args, env);
}

export function runForge(args: string[], env: NodeJS.ProcessEnv = {}, quiet = false): Promise<string> {
  return run(foundryBinary("forge"), args, env, quiet);
}

/** Ends a script with one line in place of a stack trace: the failed command has already said why. */
export function exitWithMessage(error: unknown): never {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
