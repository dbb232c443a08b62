// Runs the Solidity tests, and the TypeScript tests that need nothing but npm. Either failing fails this.
import { runForge, runTool } from "./run.js";

// Side by side, since the compiler uses one core for minutes. Forge's report is held back, so that the two do not mix.
const results = await Promise.allSettled([
  runForge(["test"], {}, true),
  runTool("vitest", ["run", "--project", "npm"]),
]);
for (const result of results) {
  if (result.status === "fulfilled") {
    process.stdout.write(result.value ?? "");
  } else {
    console.error(result.reason.message);
    process.exitCode = 1;
  }
}
