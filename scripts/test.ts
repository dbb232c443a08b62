// Runs the Solidity tests and then the TypeScript tests that need nothing but npm. Either failing fails this.
import { exitWithMessage, runForge, runTool } from "./run.js";

await runForge(["test"]).catch(exitWithMessage);
await runTool("vitest", ["run", "--project", "npm"]).catch(exitWithMessage);
