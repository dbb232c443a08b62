import { exitWithMessage, runForge } from "./run.js";

await runForge(process.argv.slice(2)).catch(exitWithMessage);
