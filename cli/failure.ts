import { CommanderError } from "commander";
import { isRetryable } from "../sdk/retryable.js";
import { CliError, ExitCode } from "./exit.js";

// By name, not by class, so that reporting a failure loads none of their modules.
const USAGE_ERRORS = new Set([
  "SettingsError",
  "FormatError",
  "WrongChainError",
  "TextEncodingError",
  "InvalidNameError",
  "InvalidInputError",
  "ClientSetupError",
  "DnsSyntaxError",
  "AnchorFileError",
  "MissingPartError",
  "HsdRefusedError",
  "SiteError",
]);

function exitCodeFor(error: Error): ExitCode {
  if (error instanceof CliError) return error.exitCode;
  if (isRetryable(error)) return ExitCode.couldNotTell;
  return USAGE_ERRORS.has(error.name) ? ExitCode.usage : ExitCode.failed;
}

/** Commander has printed its own message, or the help, by now. */
function reportUsage({ exitCode, message }: CommanderError, json: boolean): ExitCode {
  if (exitCode === 0) return ExitCode.ok;
  if (json) console.log(JSON.stringify({ error: { name: "CliError", message: message.replace(/^error: /, "") } }));
  return ExitCode.usage;
}

/** Prints why a command failed and returns its exit code. */
export function reportFailure(thrown: unknown, json: boolean): ExitCode {
  if (thrown instanceof CommanderError) return reportUsage(thrown, json);
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const code = "code" in error && typeof error.code === "string" ? error.code : undefined;
  if (json) console.log(JSON.stringify({ error: { name: error.name, code, message: error.message } }));
  console.error(process.env.XNHNS_DEBUG ? error : `error: ${error.message}`);
  return exitCodeFor(error);
}
