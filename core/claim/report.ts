import { DecodeError } from "../handshake/bytes.js";
import { checksumAddress, ZERO_ADDRESS } from "./address.js";
import type { Source, Status, Verdict } from "./verdict.js";

/** The part of a verdict that goes on chain. */
export type Report = Pick<Verdict, "status" | "source" | "height" | "owner">;

// In the order of the enums of contracts/oracle/Report.sol, where 0 is `None`.
const STATUSES: Status[] = ["owned", "unclaimed", "gone", "here"];
const SOURCES: Source[] = ["chain", "dnssec"];

const WORD = /^0x(0[1-4])(0[12])0{12}([0-9a-f]{8})([0-9a-f]{40})$/i;

/** One `bytes32`. From the first byte: status (1), source (1), zeros (6), height (4, big-endian), owner (20). */
export function packReport({ status, source, height, owner }: Report): string {
  const head = `0${STATUSES.indexOf(status) + 1}0${SOURCES.indexOf(source) + 1}`;
  const word = `0x${head}${"0".repeat(12)}${height.toString(16).padStart(8, "0")}${owner.slice(2).toLowerCase()}`;
  if (!WORD.test(word)) throw new RangeError(`No report holds ${JSON.stringify({ status, source, height, owner })}.`);
  return word;
}

/** Refuses every word that the oracle would refuse for both kinds of request. */
export function unpackReport(word: string): Report {
  const [, statusCode, sourceCode, height, digits] = WORD.exec(word) ?? [];
  const status = STATUSES[Number(statusCode) - 1];
  const source = SOURCES[Number(sourceCode) - 1];
  if (!status || !source || !height || !digits) throw new DecodeError("The word is not a report.");
  const owner = checksumAddress(digits);
  if ((status === "owned") === (owner === ZERO_ADDRESS)) {
    throw new DecodeError("A report names an owner exactly when its status is owned.");
  }
  if (source === "dnssec" && (status === "gone" || status === "here")) {
    throw new DecodeError(`DNSSEC never decides that a name is ${status}.`);
  }
  return { status, source, height: Number.parseInt(height, 16), owner };
}
