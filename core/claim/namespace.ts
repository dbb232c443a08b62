import { quote } from "./quote.js";
import { InvalidNameError } from "./tld.js";

/** With its underscore, a namespace must fit one DNS label. */
export const NAMESPACE_PATTERN: RegExp = /^[a-z0-9-]{1,62}$/;

/** The bare namespace (`eth`) for one typed as `ETH`, `_eth` or `._eth.`. */
export function normalizeNamespace(input: string): string {
  const namespace = input.trim().toLowerCase().replace(/^\.?_/, "").replace(/\.$/, "");
  if (!NAMESPACE_PATTERN.test(namespace)) {
    throw new InvalidNameError(`${quote(input)} is not a namespace: use 1 to 62 of a-z, 0-9 and -.`);
  }
  if (namespace === "synth") throw new InvalidNameError(`"synth" is not a namespace: Handshake itself uses _synth.`);
  return namespace;
}
