import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { parseAnchors, type TrustAnchor } from "../../core/dnssec/anchors.js";
import { decodeText } from "../../core/text.js";

export class AnchorFileError extends Error {
  override readonly name = "AnchorFileError";
}

const MAX_FILE_BYTES = 2 ** 20;

/** Reads trust anchors from a file in the syntax of `parseAnchors`. */
export async function readAnchorFile(path: string): Promise<TrustAnchor[]> {
  try {
    const bytes = await buffer(createReadStream(path, { end: MAX_FILE_BYTES }));
    if (bytes.length > MAX_FILE_BYTES) throw new RangeError("it is over 1 MiB");
    return parseAnchors(decodeText(bytes));
  } catch (cause) {
    throw new AnchorFileError(`Cannot read trust anchors from ${path}: ${(cause as Error).message}`, { cause });
  }
}
