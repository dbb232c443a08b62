import { readFileSync } from "node:fs";
import type { JsonFragment } from "ethers";
import { packagePath } from "./package-root.js";

/** A compiled contract, as the build leaves it in `dist/artifacts`. */
export interface Artifact {
  name: string;
  abi: JsonFragment[];
  bytecode: string;
  deployedBytecode: string;
}

export function readArtifact(name: string): Artifact {
  return JSON.parse(readFileSync(packagePath("dist", "artifacts", `${name}.json`), "utf8")) as Artifact;
}
