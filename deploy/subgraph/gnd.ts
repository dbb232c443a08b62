import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** gnd, which is graph-node with its build tools, has one npm package for each platform. */
export function gndPackage(): string {
  return `@graphprotocol/gnd-${process.platform}-${process.arch}`;
}

/** The path of gnd, if it is installed. */
export function findGnd(): string | undefined {
  try {
    const manifest = createRequire(import.meta.url).resolve(`${gndPackage()}/package.json`);
    return join(dirname(manifest), "bin", process.platform === "win32" ? "gnd.exe" : "gnd");
  } catch {
    return undefined;
  }
}
