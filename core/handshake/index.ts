export { DecodeError, fromHex, toHex } from "./bytes.js";
export * from "./chain.js";
export * from "./header.js";
export * from "./name.js";
export * from "./name-state.js";
export * from "./network.js";
export * from "./proof.js";
export { type DsRecord, decodeResource, formatHost, type ResourceRecord } from "./resource.js";
export * from "./work.js";
