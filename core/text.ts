export class TextEncodingError extends Error {
  override readonly name = "TextEncodingError";
}

function detectEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Text never holds NUL, so one marks UTF-16 with no byte-order mark, and its place gives the byte order.
  const firstNul = bytes.indexOf(0);
  if (firstNul < 0 || bytes.length % 2 === 1) return "utf-8";
  return firstNul % 2 === 1 ? "utf-16le" : "utf-16be";
}

/** Decodes a file as people save it (UTF-8 or UTF-16, any line ends) into text with `\n` line ends. */
export function decodeText(bytes: Uint8Array, encoding: string = detectEncoding(bytes)): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r+\n|\r/g, "\n");
  } catch (cause) {
    const lenient = new TextDecoder().decode(bytes);
    const line = lenient.slice(0, Math.max(0, lenient.indexOf("\ufffd"))).split(/\r\n|\r|\n/).length;
    throw new TextEncodingError(`line ${line} is not valid ${encoding} text. Save the file as UTF-8.`, { cause });
  }
}
