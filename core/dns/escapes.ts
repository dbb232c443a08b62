import { toByteString } from "./bytes.js";
import { DnsSyntaxError, excerpt } from "./errors.js";

export function utf8ByteString(text: string): string {
  return toByteString(new TextEncoder().encode(text));
}

/** Reads the `\X` and `\DDD` escapes of RFC 1035 section 5.1, and gives a byte string. Other text is UTF-8. */
export function unescapeText(text: string): string {
  return utf8ByteString(text).replace(/\\(\d{1,3}|.|$)/gs, (_, escaped: string) => {
    if (/^\D$/.test(escaped)) return escaped;
    if (escaped.length === 3 && Number(escaped) <= 255) return String.fromCharCode(Number(escaped));
    throw new DnsSyntaxError(`${excerpt(text)} has a bad escape: write \\000 to \\255, or \\\\ for a backslash`);
  });
}

function escapeByte(char: string): string {
  return char > " " && char <= "~" ? `\\${char}` : `\\${String(char.charCodeAt(0)).padStart(3, "0")}`;
}

/** The result is printable ASCII, so it is safe in a zone file and on a terminal. */
export function escapeLabel(byteString: string): string {
  return byteString.replace(/[^!-~]|[."\\;()@$]/g, escapeByte);
}

/** The inside of a quoted string, in printable ASCII. */
export function escapeText(byteString: string): string {
  return byteString.replace(/[^ -~]|["\\]/g, escapeByte);
}
