import { type Command, Option } from "commander";
import { normalizeTld } from "../../core/index.js";
import type { SnitchResult } from "../../sdk/client/index.js";
import { ExitCode } from "../exit.js";
import { displayTld } from "../owner/describe.js";
import { addSpendOptions, Spender, type SpendOptions } from "../owner/spender.js";

interface Options extends SpendOptions {
  proof?: boolean;
  settle?: boolean;
}

const OUTCOMES: Record<SnitchResult["outcome"], { words: string; exitCode: ExitCode }> = {
  gone: { words: 'is gone, and its token is burnt. Collect your credit with "xnhns withdraw".', exitCode: ExitCode.ok },
  here: { words: "still points here, the oracle says. The bond went to the fund.", exitCode: ExitCode.failed },
  ran_out: {
    words: 'got no answer from the oracle in time. Collect your bond with "xnhns withdraw".',
    exitCode: ExitCode.couldNotTell,
  },
};

async function snitch(tld: string, options: Options): Promise<void> {
  const spender = await Spender.open(options);
  const { snitches } = spender.client;
  if (options.settle) {
    const receipt = await spender.send(await snitches.prepareSettle(tld));
    return spender.reportState([receipt], tld, "Settled the snitch on");
  }
  const { outcome, receipts } = await snitches.run(tld, { proof: options.proof, ...spender.runOptions });
  spender.report(receipts, { tld, outcome }, [`${displayTld(tld)} ${OUTCOMES[outcome].words}`]);
  process.exitCode = OUTCOMES[outcome].exitCode;
}

export function define(command: Command): void {
  command
    .summary("slash a TLD that no longer points here, for half of its deposit")
    .description(
      "Slash a TLD that no longer points here, for half of its deposit. Nothing is spent unless that would pay. " +
        "Run it again to resume.",
    )
    .argument("<tld>", "as you would type it", normalizeTld)
    .option("--proof", "prove it on chain, in one transaction, with no bond and no reporter")
    .addOption(new Option("--settle", "settle anyone's snitch that was answered or ran out").conflicts("proof"));
  addSpendOptions(command, {
    exitCodes: "0 slashed or settled, 1 it would not pay, was declined or lost",
    examples: ["snitch movedtld/", "snitch movedtld --proof --yes"],
  }).action(snitch);
}
