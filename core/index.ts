export * from "./claim/index.js";
export * from "./handshake/index.js";
export * from "./text.js";
