import type { ReporterSetup } from "./setup.js";

/** The values of `xnhns devnet --reporter`. */
export const reporterSetups = {
  relayer: async (): Promise<ReporterSetup> => (await import("./relayer.js")).relayerSetup,
  chainlink: async (): Promise<ReporterSetup> => (await import("./chainlink.js")).chainlinkSetup,
  cre: async (): Promise<ReporterSetup> => (await import("./cre.js")).creSetup,
};

export type ReporterName = keyof typeof reporterSetups;
