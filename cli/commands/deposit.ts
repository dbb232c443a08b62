import type { Command } from "commander";
import { normalizeTld } from "../../core/index.js";
import { type PreparedTransaction, parseAmount, parseDuration, type XnhnsClient } from "../../sdk/client/index.js";
import { CliError, ExitCode } from "../exit.js";
import { addSpendOptions, Spender, type SpendOptions } from "../owner/spender.js";

interface Options extends SpendOptions {
  registrar?: string;
  extendLock?: number;
}

function prepare(
  client: XnhnsClient,
  tld: string,
  amount: string | undefined,
  options: Options,
): Promise<PreparedTransaction> {
  const { extendLock, registrar } = options;
  if (amount === undefined && extendLock !== undefined) return client.tokens.prepareExtendLock(tld, extendLock);
  if (amount !== undefined && extendLock === undefined) {
    const wei = parseAmount(amount, client.deployment.currency);
    if (wei === 0n) throw new CliError("The amount must be more than 0.", ExitCode.usage);
    return client.deposits.prepareTopUp(tld, wei, registrar);
  }
  throw new CliError("Give either an amount or --extend-lock <duration>.", ExitCode.usage);
}

async function deposit(tld: string, amount: string | undefined, options: Options): Promise<void> {
  const spender = await Spender.open(options);
  const { client } = spender;
  const receipt = await spender.send(await prepare(client, tld, amount, options));
  await spender.reportState([receipt], tld, amount === undefined ? "Extended the lock on" : "Added to the deposit for");
}

export function define(command: Command): void {
  command
    .description("add to a token's deposit or a pending one, or extend its lock")
    .argument("<tld>", "as you would type it", normalizeTld)
    .argument("[amount]", 'in the chain\'s coin, such as 0.5, or with a unit, such as "500 gwei"')
    .option("--registrar <name>", "where to keep a pending deposit (default: where the claim began)")
    .option("--extend-lock <duration>", "add this long to the lock, at the time-locked registrar", parseDuration);
  addSpendOptions(command, {
    exitCodes: "0 done, 1 refused or declined",
    examples: ["deposit mytld 0.5", "deposit mytld --extend-lock 90d"],
  }).action(deposit);
}
