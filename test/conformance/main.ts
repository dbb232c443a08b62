// Usage: npm run conformance -- <folder>. Runs each file in ./suites on the folder's JSON file of the same name.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { decodeText } from "../../core/text.js";
import type { Case, Suite } from "./suite.js";

const folder = process.argv[2];
if (!folder) {
  console.error("Usage: npm run conformance -- <folder of vectors>");
  process.exit(2);
}

async function load(name: string, file: string): Promise<Case[]> {
  const suite: Suite = await import(`./suites/${name}.js`);
  const cases = suite.cases(JSON.parse(decodeText(readFileSync(file))));
  if (cases.length === 0) throw new Error("it holds no vectors");
  return cases;
}

let passed = 0;
let failed = 0;

function fail(what: string, error: unknown): void {
  failed++;
  console.log(`FAIL ${what}: ${error instanceof Error ? error.message : error}`);
}

for (const suiteFile of readdirSync(new URL("suites", import.meta.url)).sort()) {
  const name = basename(suiteFile, ".ts");
  // npm runs scripts in the package's root, and INIT_CWD is where the user was.
  const file = join(resolve(process.env.INIT_CWD ?? ".", folder), `${name.split(".")[0]}.json`);
  const cases = await load(name, file).catch((error) => fail(file, error));
  if (!cases) continue;
  const before = passed;
  for (const vector of cases) {
    try {
      await vector.run();
      passed++;
    } catch (error) {
      fail(`${name}: ${vector.name}`, error);
    }
  }
  console.log(`${name}: ${passed - before} of ${cases.length}`);
}

console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
