import { fromHex } from "../../core/handshake/bytes.js";
import { decodeHeader, HEADER_SIZE } from "../../core/handshake/header.js";
import { BadEvidenceError } from "../hsd/errors.js";
import type { HsdRpc } from "../hsd/rpc.js";

async function callForHex(hsd: HsdRpc, size: number, method: string, ...params: unknown[]): Promise<string> {
  const reply = await hsd.call(method, ...params);
  if (typeof reply === "string" && reply.length === 2 * size && /^[0-9a-f]*$/.test(reply)) return reply;
  throw new BadEvidenceError(`${hsd.label} gave a malformed answer to ${method}.`);
}

export async function fetchTipHeight(hsd: HsdRpc): Promise<number> {
  const height = await hsd.call("getblockcount");
  if (typeof height === "number" && Number.isInteger(height) && height >= 0 && height < 2 ** 32) return height;
  throw new BadEvidenceError(`${hsd.label} gave a malformed answer to getblockcount.`);
}

/** The hashes of the node's blocks from `first` to `last`, both counted. */
export function fetchHashes(hsd: HsdRpc, first: number, last: number): Promise<string[]> {
  const heights = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return Promise.all(heights.map((height) => callForHex(hsd, 32, "getblockhash", height)));
}

/** The raw headers, in hex, of the blocks with these hashes, each of which must follow the one before. */
export async function fetchRawHeaders(hsd: HsdRpc, hashes: string[]): Promise<string[]> {
  const raws = await Promise.all(hashes.map((hash) => callForHex(hsd, HEADER_SIZE, "getblockheader", hash, false)));
  raws.forEach((raw, index) => {
    const { hash, prevHash } = decodeHeader(fromHex(raw));
    if (hash !== hashes[index] || (index > 0 && prevHash !== hashes[index - 1])) {
      throw new BadEvidenceError(`${hsd.label} gave headers that are not one chain. It may be reorganizing.`);
    }
  });
  return raws;
}
