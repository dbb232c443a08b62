#!/usr/bin/env node
import { runSolc } from "./solc-cli.mjs";

await runSolc("solc-0.8.19");
