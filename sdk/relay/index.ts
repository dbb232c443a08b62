export { RelayUnavailableError } from "./errors.js";
export { encodeRelayProof, type RootAtHeight } from "./proof.js";
export { type RelayState, readRelayState } from "./state.js";
export { type RelayProgress, type RelayProofOptions, waitForRelayProof } from "./wait.js";
