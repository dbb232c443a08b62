import type { Command } from "commander";

interface CommandModule {
  define(command: Command): void;
}

/** Every command, in the order that `--help` lists them. */
export const commands: Record<string, () => Promise<CommandModule>> = {
  records: () => import("./commands/records.js"),
  check: () => import("./commands/check.js"),
  claim: () => import("./commands/claim.js"),
  status: () => import("./commands/status.js"),
  list: () => import("./commands/list.js"),
  deposit: () => import("./commands/deposit.js"),
  migrate: () => import("./commands/migrate.js"),
  unregister: () => import("./commands/unregister.js"),
  snitch: () => import("./commands/snitch.js"),
  withdraw: () => import("./commands/withdraw.js"),
  adapter: () => import("./commands/adapter.js"),
  relayer: () => import("./commands/relayer.js"),
  watchtower: () => import("./commands/watchtower.js"),
  feeder: () => import("./commands/feeder.js"),
  dig: () => import("./commands/dig.js"),
  chainlink: () => import("./commands/chainlink.js"),
  subgraph: () => import("./commands/subgraph.js"),
  web: () => import("./commands/web.js"),
  deploy: () => import("./commands/deploy.js"),
  devnet: () => import("./commands/devnet.js"),
  demo: () => import("./commands/demo.js"),
  gateway: () => import("./commands/gateway.js"),
};
