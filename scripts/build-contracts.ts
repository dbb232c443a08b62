import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { packagePath } from "../sdk/runtime/package-root.js";
import { runForge, runTool } from "./run.js";

interface ForgeArtifact {
  abi: unknown[];
  bytecode: { object: string };
  deployedBytecode: { object: string };
  metadata: unknown;
}

const ARTIFACTS = packagePath("dist", "artifacts");
const ABIS = packagePath(".build", "abis");
const SOURCES = ["contracts", "deploy/devnet/contracts"];
const CHAINLINK_CONTRACTS = ["Operator", "LinkToken"];

/** Each source file is named after the one contract that it holds. */
function ownContracts(): string[] {
  return SOURCES.flatMap((folder) => readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" }))
    .filter((path) => path.endsWith(".sol"))
    .map((path) => basename(path, ".sol"));
}

function exportContract(profile: "forge" | "chainlink", name: string): void {
  const path = packagePath(".build", profile, "out", `${name}.sol`, `${name}.json`);
  if (!existsSync(path)) return;
  const { abi, bytecode, deployedBytecode, metadata } = JSON.parse(readFileSync(path, "utf8")) as ForgeArtifact;
  if (abi.length === 0) return;
  const artifact = { name, abi, bytecode: bytecode.object, deployedBytecode: deployedBytecode.object, metadata };
  writeFileSync(join(ARTIFACTS, `${name}.json`), JSON.stringify(artifact));
  writeFileSync(join(ABIS, `${name}.json`), JSON.stringify(abi));
}

/** Compiles the contracts into `dist/artifacts`, and their typed bindings into `sdk/generated`. */
export async function buildContracts(): Promise<void> {
  await Promise.all([runForge(["build", ...SOURCES]), runForge(["build"], { FOUNDRY_PROFILE: "chainlink" })]);
  rmSync(ABIS, { recursive: true, force: true });
  for (const directory of [ARTIFACTS, ABIS]) mkdirSync(directory, { recursive: true });
  for (const name of ownContracts()) exportContract("forge", name);
  for (const name of CHAINLINK_CONTRACTS) exportContract("chainlink", name);
  await runTool("typechain", ["--target=ethers-v6", "--node16-modules", "--out-dir=sdk/generated", `${ABIS}/*.json`]);
}
