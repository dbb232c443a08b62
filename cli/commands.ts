import type { Command } from "commander";

interface CommandModule {
  define(command: Command): void;
}

/** Every command, in the order that `--help` lists them. */
export const commands: Record<string, () => Promise<CommandModule>> = {
  adapter: () => import("./commands/adapter.js"),
};
