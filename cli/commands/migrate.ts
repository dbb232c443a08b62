import type { Command } from "commander";
import { normalizeTld } from "../../core/index.js";
import { parseAmount, REGISTRAR_NAMES } from "../../sdk/client/index.js";
import { addSpendOptions, Spender, type SpendOptions } from "../owner/spender.js";

interface Options extends SpendOptions {
  registrar: string;
  add?: string;
}

async function migrate(tld: string, options: Options): Promise<void> {
  const spender = await Spender.open(options);
  const { tokens, deployment } = spender.client;
  const extra = options.add === undefined ? undefined : parseAmount(options.add, deployment.currency);
  const receipt = await spender.send(await tokens.prepareMigrate(tld, options.registrar, extra));
  await spender.reportState([receipt], tld, "Moved");
}

export function define(command: Command): void {
  command
    .description("move a token and its deposit to another registrar")
    .argument("<tld>", "as you would type it", normalizeTld)
    .requiredOption("--registrar <name>", `where to: ${REGISTRAR_NAMES.join(", ")}, or an address`)
    .option("--add <amount>", "add this to the deposit (default: what the new minimum needs)");
  addSpendOptions(command, {
    exitCodes: "0 moved, 1 refused or declined",
    examples: ["migrate mytld --registrar time-locked", "migrate mytld --registrar high-value --add 25"],
  }).action(migrate);
}
