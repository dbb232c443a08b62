import { createRequire } from "node:module";
import { text } from "node:stream/consumers";

const require = createRequire(import.meta.url);

/**
 * Gives solc-js the two options of the native compiler that forge uses.
 * @param {string} packageName the npm package that holds the compiler
 * @returns {Promise<void>}
 */
export async function runSolc(packageName) {
  const solc = require(packageName);
  if (process.argv.includes("--version")) {
    const version = solc.version().replace(".Emscripten.clang", ".Linux.g++");
    process.stdout.write(`solc, the solidity compiler commandline interface\nVersion: ${version}\n`);
  } else if (process.argv.includes("--standard-json")) {
    process.stdout.write(solc.compile(await text(process.stdin)));
  } else {
    process.stderr.write("Only --version and --standard-json are supported.\n");
    process.exitCode = 2;
  }
}
