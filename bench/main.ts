// Usage: npm run bench [-- suite...]. Prints a Markdown table. It only measures: `npm run gas` is the check.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";
import type { Figure, Suite } from "./figure.js";

const available = readdirSync(new URL("suites", import.meta.url)).map((file) => basename(file, ".ts"));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : available;
const unknown = chosen.find((name) => !available.includes(name));
if (unknown) {
  console.error(`No suite "${unknown}". Suites: ${available.join(", ")}.`);
  process.exit(2);
}

const figures: Figure[] = [];
for (const name of chosen) {
  console.error(`Measuring ${name}...`);
  const suite: Suite = await import(`./suites/${name}.js`);
  figures.push(...(await suite.run()));
}

console.log(`\nNode ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}\n`);
console.log("| what | measured | baseline | target | met |\n|---|---|---|---|---|");
for (const { what, measured, baseline, target, met } of figures) {
  console.log(`| ${what} | ${measured} | ${baseline} | ${target} | ${met ? "yes" : "NO"} |`);
}
console.log(`\n${figures.filter(({ met }) => !met).length} of ${figures.length} figures miss their target.`);
