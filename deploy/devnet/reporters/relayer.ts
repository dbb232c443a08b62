import { fundedRole, roleKey } from "../anvil.js";
import type { ReporterSetup } from "./setup.js";

export const relayerSetup: ReporterSetup = {
  async prepare(_owner, { provider }) {
    return [{ type: "relayer", address: (await fundedRole(provider, "relayer")).address }];
  },
  start({ startService }) {
    return startService("relayer", { PRIVATE_KEY: roleKey("relayer").privateKey });
  },
};
