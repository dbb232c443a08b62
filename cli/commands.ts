import type { Command } from "commander";

interface CommandModule {
  define(command: Command): void;
}

/** Every command, in the order that `--help` lists them. */
export const commands: Record<string, () => Promise<CommandModule>> = {
  check: () => import("./commands/check.js"),
  adapter: () => import("./commands/adapter.js"),
  relayer: () => import("./commands/relayer.js"),
  feeder: () => import("./commands/feeder.js"),
  dig: () => import("./commands/dig.js"),
  chainlink: () => import("./commands/chainlink.js"),
};
