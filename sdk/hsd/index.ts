export * from "./errors.js";
export * from "./light-client.js";
export type { ProvenName } from "./peer.js";
export * from "./rpc.js";
