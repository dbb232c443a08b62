import { normalizeAddress } from "./address.js";
import { normalizeNamespace } from "./namespace.js";
import { normalizeTld } from "./tld.js";

export const KINDS = ["verify", "snitch"] as const;

export type Kind = (typeof KINDS)[number];

/** One XNHNS registry on one chain. */
export interface Destination {
  namespace: string;
  registry: string;
}

/** Does this TLD point at this registry and, unless a snitch asks, who may mint it there? */
export interface Question extends Destination {
  tld: string;
  /** `verify` unless given. */
  kind?: Kind;
}

/** Turns each field as people type it into its one exact form, or throws `InvalidNameError`. */
export function normalizeQuestion({ tld, namespace, registry, kind = "verify" }: Question): Required<Question> {
  return {
    tld: normalizeTld(tld),
    namespace: normalizeNamespace(namespace),
    registry: normalizeAddress(registry),
    kind,
  };
}
