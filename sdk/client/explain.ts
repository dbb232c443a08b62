import { isError } from "ethers";
import { quote } from "../../core/claim/quote.js";
import { isRevert } from "../call-failure.js";
import { RefusedError, UnavailableError } from "./errors.js";
import { explainRevert } from "./reverts/index.js";

interface ProviderError {
  message?: unknown;
  shortMessage?: unknown;
  code?: unknown;
  retryable?: unknown;
  error?: { message?: unknown };
  info?: { error?: { message?: unknown } };
}

/** Never ethers' own `message`: it holds the RPC URL, which may hold a key. */
function nodeSaid(thrown: unknown): string {
  const { info, error, shortMessage, message, code } = (thrown ?? {}) as ProviderError;
  return String(info?.error?.message || error?.message || shortMessage || message || code);
}

/** What a failed request to a provider or wallet means. Only a real revert or refusal is a "no". */
export function explainFailure(cause: unknown, currency: string): Error {
  const said = nodeSaid(cause);
  if (isError(cause, "ACTION_REJECTED")) return RefusedError.declined({ cause });
  if (isError(cause, "INSUFFICIENT_FUNDS") || /insufficient funds|exceeds allowance/i.test(said)) {
    return new RefusedError(`The account has too little ${currency} for this.`, "insufficient_funds", { cause });
  }
  if (isError(cause, "CALL_EXCEPTION") && isRevert(cause)) {
    return explainRevert(cause.data ?? "0x", currency, { cause });
  }
  if ((cause as ProviderError | null)?.retryable === true) return new UnavailableError(said, { cause });
  return new UnavailableError(`The chain's node did not answer properly: ${quote(said, 200)}.`, { cause });
}
