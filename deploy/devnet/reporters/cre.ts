import { id } from "ethers";
import { AdapterClient } from "../../../sdk/adapter/index.js";
import { fundedRole, roleKey } from "../anvil.js";
import { deployForwarder } from "../chainlink/don-stand-in.js";
import { fileLogger } from "../chainlink/log-file.js";
import { startWorkflowStandIn } from "../chainlink/workflow-stand-in.js";
import type { ReporterSetup } from "./setup.js";

const TRANSMITTER_ROLE = "don transmitter";

/** Chainlink's own KeystoneForwarder on each chain, and stand-ins for the workflow and the DON. */
export const creSetup: ReporterSetup = {
  async prepare(owner, { provider }) {
    await fundedRole(provider, TRANSMITTER_ROLE);
    const workflow = { workflowId: id("xnhns devnet workflow"), workflowOwner: roleKey("workflow owner").address };
    return [{ type: "cre", forwarder: await deployForwarder(owner), ...workflow }];
  },
  async start({ dir, chains, adapterUrl }) {
    const shared = { adapter: new AdapterClient({ url: adapterUrl }), logger: fileLogger(dir, "cre-stand-in") };
    const workflows = chains.flatMap(({ deployment, provider }) => {
      const transmitter = roleKey(TRANSMITTER_ROLE).connect(provider);
      return deployment.reporters
        .filter((reporter) => reporter.type === "cre")
        .map((reporter) => startWorkflowStandIn({ ...shared, deployment, reporter, provider, transmitter }));
    });
    return {
      async stop() {
        await Promise.all(workflows.map((workflow) => workflow.stop()));
      },
    };
  },
};
