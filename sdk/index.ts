export * from "./adapter/index.js";
export * from "./graph/index.js";
export * from "./hsd/index.js";
