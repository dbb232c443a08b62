import tr46 from "tr46";
import { toHex } from "../handshake/bytes.js";
import { keccak256 } from "../handshake/hashes.js";
import { nameFault } from "../handshake/name.js";
import { quote } from "./quote.js";

const MAX_INPUT_LENGTH = 512;
const ASCII = /^\p{ASCII}*$/u;

/** A TLD, namespace or address that cannot exist. */
export class InvalidNameError extends Error {
  override readonly name = "InvalidNameError";
}

function invalid(input: string, fault: string): InvalidNameError {
  return new InvalidNameError(`${quote(input)} is not a Handshake TLD: ${fault}.`);
}

/** Drops what people put around a TLD. Copied text brings invisible marks, and East Asian keyboards wide dots. */
function undecorate(input: string): string {
  return input
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]/g, "")
    .replace(/[。．｡]/g, ".")
    .trim()
    .replace(/^\./, "")
    .replace(/\.?[/／]?$/, "");
}

/** The Handshake name (lower case, punycode) for a TLD as people type it: `Name/`, `.name`, `name.`, Unicode, emoji. */
export function normalizeTld(input: string): string {
  if (input.length > MAX_INPUT_LENGTH) throw invalid(input, "it is far too long");
  const label = undecorate(input);
  if (label.includes(".")) throw invalid(input, "it has a dot inside, and a TLD is one label");
  // ASCII skips IDNA, since Handshake has `xn--` names that are not punycode. Joiners stay, for emoji sequences.
  const name = ASCII.test(label) ? label.toLowerCase() : tr46.toASCII(label, { transitionalProcessing: false });
  if (name === null) throw invalid(input, "it has a character that domain names cannot hold");
  const fault = nameFault(name);
  if (fault) throw invalid(input, fault);
  return name;
}

/** The Unicode form of a Handshake name, where typing that form gives the name back. Otherwise the name itself. */
export function unicodeTld(name: string): string {
  if (!name.startsWith("xn--")) return name;
  const { domain, error } = tr46.toUnicode(name);
  return !error && tr46.toASCII(domain) === name ? domain : name;
}

/** The EIP-137 node, and so the token id, of a Handshake name. ENS's normalisation does not apply. */
export function tldNode(name: string): string {
  const fault = nameFault(name);
  if (fault) throw invalid(name, fault);
  return `0x${toHex(keccak256(new Uint8Array(32), keccak256(name)))}`;
}
