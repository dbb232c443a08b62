import type { Command } from "commander";
import { CliError, ExitCode } from "../exit.js";
import { describeCredit, describeDeposit, describePending, displayTld } from "../owner/describe.js";
import { addOwnerOptions, type OwnerOptions, openClient, printResult, readAccount } from "../owner/session.js";

function section(title: string, entries: string[]): string[] {
  return entries.length > 0 ? [`${title}:`, ...entries.map((entry) => `  ${entry}`)] : [`${title}: none`];
}

async function list(typed: string | undefined, options: OwnerOptions): Promise<void> {
  const client = openClient(options);
  const account = await readAccount(typed, options);
  if (!account) throw new CliError("Give an address, or set PRIVATE_KEY.", ExitCode.usage);
  const { currency, namespace } = client.deployment;
  const holdings = await client.holdings(account);

  const tokens = holdings.tokens.map(({ tld, token, takeover }) => {
    const alerts = `${token.snitch ? "; snitched on" : ""}${takeover ? `; ${takeover.by} may take it over` : ""}`;
    return `${displayTld(tld)}  ${describeDeposit(token, currency)}${alerts}`;
  });
  const pending = holdings.pendingDeposits.map(
    (deposit) => `${deposit.tld ? displayTld(deposit.tld) : deposit.node}  ${describePending(deposit, currency)}`,
  );
  const credits = holdings.credits.flatMap((credit) => describeCredit(credit, currency));
  printResult(options, { namespace, ...holdings }, [
    `${account} on ${namespace}`,
    ...section("Tokens", tokens),
    ...section("Pending deposits", pending),
    ...section("Credit", credits),
  ]);
}

export function define(command: Command): void {
  command
    .description("list an account's tokens, pending deposits and credit")
    .argument("[address]", "the account (default: the key's)");
  addOwnerOptions(command, {
    exitCodes: "0 listed, even if there is nothing",
    examples: ["list", "list 0x70997970C51812dc3A010C7d01b50e0d17dc79C8 --json"],
  }).action(list);
}
