export { normalizeAddress, ZERO_ADDRESS } from "./address.js";
export type { Nameserver } from "./nameservers.js";
export { normalizeNamespace } from "./namespace.js";
export * from "./question.js";
export * from "./records.js";
export * from "./report.js";
export * from "./tld.js";
export type { TxtRecord } from "./txt.js";
export * from "./verdict.js";
