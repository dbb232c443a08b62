import { concat, id, keccak256 } from "ethers";
import { InvalidNameError, normalizeTld, tldNode } from "../../core/claim/index.js";
import { quote } from "../../core/claim/quote.js";
import { DnsName, DnsSyntaxError } from "../../core/dns/index.js";

export interface Name {
  /** Lower case and punycode, with no final dot. */
  name: string;
  node: string;
  tld: string;
  /** The labels before the TLD, leftmost first. */
  labels: string[];
}

/** Reads a TLD, or a name under one, as people type it. Handshake's rules apply, not ENS's. */
export function parseName(input: string): Name {
  const [, head, last = ""] =
    /^(?:(.+)\.)?([^.].*)$/su.exec(
      input
        .replace(/[。．｡]/g, ".")
        .trim()
        .replace(/^\.|\.?\/?$/g, ""),
    ) ?? [];
  const tld = normalizeTld(last || input);
  let labels: string[];
  try {
    labels = head === undefined ? [] : [...DnsName.from(`${head}.${tld}`).toLowerCase().labels.slice(0, -1)];
  } catch (cause) {
    throw cause instanceof DnsSyntaxError ? new InvalidNameError(`${cause.message}.`, { cause }) : cause;
  }
  if (labels.some((label) => !/^[\w*-]+$/.test(label))) {
    throw new InvalidNameError(`${quote(input)} is not a name: use letters, digits, hyphens and underscores.`);
  }
  const node = labels.reduceRight((parent, label) => keccak256(concat([parent, id(label)])), tldNode(tld));
  return { name: [...labels, tld].join("."), node, tld, labels };
}
