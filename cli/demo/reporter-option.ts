import { Option } from "commander";
import { reporterSetups } from "../../deploy/devnet/reporters/index.js";

export function reporterOption(): Option {
  return new Option("--reporter <name>", "who posts verdicts").choices(Object.keys(reporterSetups)).default("relayer");
}
