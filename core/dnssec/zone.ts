import type { DnsName } from "../dns/name.js";
import type { InsecureReason, Step } from "./result.js";
import type { ZoneKey } from "./zone-key.js";

interface Reached {
  /** Unix seconds: when the first link on the way here runs out. */
  expires: number;
  trace: Step[];
}

export interface SecureZone extends Reached {
  security: "secure";
  name: DnsName;
  keys: ZoneKey[];
  /** The name walked to does not exist, so no zone starts below it. */
  deadEnd?: boolean;
}

export interface InsecureZone extends Reached {
  security: "insecure";
  reason: InsecureReason;
  message: string;
}

/** What the chain of trust says of the zone that holds a name. */
export type Zone = SecureZone | InsecureZone;
