import { spawn } from "node:child_process";
import { once } from "node:events";
import { foundryBinary } from "../sdk/runtime/foundry.js";
import { packagePath } from "../sdk/runtime/package-root.js";

/** Runs a command in the project's root with our own output, and throws unless it exits 0. */
export async function run(command: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<void> {
  const child = spawn(command, args, { cwd: packagePath(), env: { ...process.env, ...env }, stdio: "inherit" });
  const [code, signal] = await once(child, "exit");
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${signal ?? `exit code ${code}`}`);
}

export function runTool(tool: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<void> {
  return run(packagePath("node_modules", ".bin", tool), args, env);
}

export function runForge(args: string[], env: NodeJS.ProcessEnv = {}): Promise<void> {
  return run(foundryBinary("forge"), args, env);
}

/** Ends a script with one line in place of a stack trace: the failed command has already said why. */
export function exitWithMessage(error: unknown): never {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
