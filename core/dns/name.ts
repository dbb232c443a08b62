import { toASCII } from "tr46";
import { fromByteString } from "./bytes.js";
import { DnsFormatError, DnsSyntaxError, excerpt } from "./errors.js";
import { escapeLabel, unescapeText } from "./escapes.js";

export const MAX_NAME_BYTES = 255;
const MAX_LABEL_BYTES = 63;

// `toLowerCase` alone would also fold bytes above 127, which DNS keeps apart.
function foldCase(byteString: string): string {
  return byteString.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

function toPunycode(text: string): string {
  const ascii = /[\u0080-\uffff]/.test(text) ? toASCII(text) : text;
  if (ascii === null) throw new DnsSyntaxError(`${excerpt(text)} is not a valid international name`);
  return ascii;
}

/** An absolute domain name. It keeps every byte and its case, and compares without case. */
export class DnsName {
  static readonly root: DnsName = new DnsName([]);

  /** The canonical wire form as a byte string: equal for equal names, so it can key a map. */
  readonly key: string;

  /** @param labels Leftmost first, without the root. Each character stands for one byte. */
  constructor(readonly labels: readonly string[]) {
    let wire = "";
    for (const label of labels) {
      if (label.length === 0 || label.length > MAX_LABEL_BYTES) {
        throw new DnsFormatError(`a label has ${label.length} bytes, and must have 1 to ${MAX_LABEL_BYTES}`);
      }
      wire += String.fromCharCode(label.length) + label;
    }
    if (wire.length >= MAX_NAME_BYTES) throw new DnsFormatError(`a name is longer than ${MAX_NAME_BYTES} bytes`);
    this.key = `${foldCase(wire)}\0`;
  }

  /** Reads presentation format. Unicode becomes punycode. With no final dot, the name is relative to `origin`. */
  static from(text: string | DnsName, origin: DnsName = DnsName.root): DnsName {
    if (typeof text !== "string") return text;
    if (text.length > 4 * MAX_NAME_BYTES) throw new DnsSyntaxError(`${excerpt(text)} is too long for a name`);
    const ascii = toPunycode(text);
    if (ascii === "@") return origin;
    if (ascii === ".") return DnsName.root;
    const parts = [""];
    for (const [piece] of ascii.matchAll(/\\?./gs)) {
      if (/^[^!-~]$/.test(piece)) throw new DnsSyntaxError(`${excerpt(text)} holds a space or a control character`);
      if (piece === ".") parts.push("");
      else parts[parts.length - 1] += piece;
    }
    const labels = parts.map(unescapeText);
    const absolute = labels.length > 1 && labels.at(-1) === "";
    try {
      return new DnsName(absolute ? labels.slice(0, -1) : [...labels, ...origin.labels]);
    } catch (cause) {
      throw new DnsSyntaxError(`${excerpt(text)} is not a DNS name: ${(cause as Error).message}`, { cause });
    }
  }

  /** The number of labels. The root has none. */
  get depth(): number {
    return this.labels.length;
  }

  equals(other: DnsName): boolean {
    return this.key === other.key;
  }

  /** Whether this is `ancestor` or a name under it. */
  isWithin(ancestor: DnsName): boolean {
    let offset = 0;
    for (let skip = this.depth - ancestor.depth; skip > 0; skip--) offset += 1 + this.key.charCodeAt(offset);
    return this.key.length - offset === ancestor.key.length && this.key.endsWith(ancestor.key);
  }

  /** Whether this is a name under `ancestor`, and not `ancestor` itself. */
  isBelow(ancestor: DnsName): boolean {
    return this.depth > ancestor.depth && this.isWithin(ancestor);
  }

  /** The name made of the last `depth` labels. */
  ancestor(depth: number): DnsName {
    return depth >= this.depth ? this : new DnsName(this.labels.slice(this.depth - depth));
  }

  /** The root is its own parent. */
  parent(): DnsName {
    return this.ancestor(this.depth - 1);
  }

  child(label: string): DnsName {
    return new DnsName([label, ...this.labels]);
  }

  /** How many labels, counted from the right, both names have in common. */
  sharedDepth(other: DnsName): number {
    const most = Math.min(this.depth, other.depth);
    let depth = 0;
    while (depth < most && this.foldedLabel(depth) === other.foldedLabel(depth)) depth++;
    return depth;
  }

  /** Canonical order (RFC 4034 section 6.1). */
  compare(other: DnsName): number {
    const depth = this.sharedDepth(other);
    if (depth === this.depth || depth === other.depth) return this.depth - other.depth;
    return this.foldedLabel(depth) < other.foldedLabel(depth) ? -1 : 1;
  }

  toLowerCase(): DnsName {
    return new DnsName(this.labels.map(foldCase));
  }

  /** Uncompressed and in lower case: what DNSSEC signs and EIP-1185 hashes. */
  toCanonicalWire(): Uint8Array {
    return fromByteString(this.key);
  }

  toString(): string {
    return `${this.labels.map(escapeLabel).join(".")}.`;
  }

  toJSON(): string {
    return this.toString();
  }

  private foldedLabel(fromRight: number): string {
    return foldCase(this.labels[this.depth - 1 - fromRight] ?? "");
  }
}
