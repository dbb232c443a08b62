// The tables of `UnicodeLabels.sol`. They follow from the pinned tr46, so every machine builds the same bytes.
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { packagePath } from "../runtime/process/package-root.js";

type Range = number | [number, number];

const load = createRequire(import.meta.url);
const mappings: [Range, number][] = load("tr46/lib/mappingTable.json");
const { STATUS_MAPPING }: { STATUS_MAPPING: Record<string, number> } = load("tr46/lib/statusMapping.js");
const { combiningMarks }: { combiningMarks: RegExp } = load("tr46/lib/regexes.js");

/** As the contract's `Kind`. */
const Kind = { refused: 0, letter: 1, mark: 2, linker: 3, pictograph: 4, regionalIndicator: 5, joiner: 6 };

/** Where a valid code point is neither a plain letter nor a plain mark (UAX 29). Later entries win. */
const EXCEPTIONS: [number, string][] = [
  [Kind.pictograph, "a9 ae 2194-21aa 231a-23fa 25aa-27bf 2934-2935 2b05-2b55 3030 303d 1f000-1faff"],
  [Kind.regionalIndicator, "1f1e6-1f1ff"],
  [Kind.mark, "1f3fb-1f3ff"],
  [Kind.joiner, "200d"],
  [Kind.linker, "94d 9cd acd b4d c4d d4d 1039 17d2 1a60 1b44 1bab a9c0 aaf6 10a3f 11133 113d0 1193e 11a47 11a99 11f42"],
  // The non-joiner, and letters that fuse with their neighbours: Hangul jamo, Kirat Rai vowels and prefixed signs.
  [Kind.refused, "200c 1100-11ff a960-a97c d7b0-d7fb 16d63 16d67-16d6a"],
  [Kind.refused, "d4e 111c2-111c3 113d1 1193f 11941 11a84-11a89 11d46 11f02"],
  // Persian digits and dashes that ENS's libraries turn into another label's characters (ENSIP-15).
  [Kind.refused, "6f0-6f3 6f7-6f9 2010 2012-2015 2043 2212 23af 23e4 2e3a-2e3b"],
];
/** The contracts will outlive this version of Unicode. */
const KEPT_FOR_EMOJI = "1fa70-1faff 1fc00-1fffd";

function pointsOf(range: Range): number[] {
  const [first, last] = typeof range === "number" ? [range, range] : range;
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function parsePoints(ranges: string): number[] {
  return ranges.split(" ").flatMap((range) => {
    const [first = 0, last = first] = range.split("-").map((digits) => Number.parseInt(digits, 16));
    return pointsOf([first, last]);
  });
}

function kindOfEachPoint(): Uint8Array {
  const kinds = new Uint8Array(0x110000);
  for (const [range, status] of mappings) {
    if (status !== STATUS_MAPPING.valid && status !== STATUS_MAPPING.deviation) continue;
    for (const point of pointsOf(range)) {
      kinds[point] = combiningMarks.test(String.fromCodePoint(point)) ? Kind.mark : Kind.letter;
    }
  }
  for (const [kind, ranges] of EXCEPTIONS)
    for (const point of parsePoints(ranges)) if (kinds[point]) kinds[point] = kind;
  for (const point of parsePoints(KEPT_FOR_EMOJI)) kinds[point] = Kind.pictograph;
  return kinds;
}

/** Each run of one kind, as its first code point and the kind. */
function runs(kinds: Uint8Array): number[] {
  const found: number[] = [];
  kinds.forEach((kind, point) => {
    if (kind !== kinds[point - 1]) found.push(point * 8 + kind);
  });
  return found;
}

/** Each letter and mark below U+10000 that NFC does not leave side by side. Unicode has frozen that set. */
function composingPairs(kinds: Uint8Array): number[] {
  const [letters, marks] = [new Set<string>(), new Set<string>()];
  for (const point of pointsOf([0, 0xffff])) {
    const whole = String.fromCharCode(point);
    const [base = "", ...rest] = whole.normalize("NFD");
    if (rest.length === 0 || !kinds[point] || !kinds[base.charCodeAt(0)]) continue;
    letters.add(whole).add(base);
    for (const mark of rest) marks.add(mark);
  }
  return [...letters]
    .flatMap((letter) => [...marks].map((mark) => letter + mark))
    .filter((pair) => pair.normalize("NFC") !== pair)
    .map((pair) => pair.charCodeAt(0) * 0x10000 + pair.charCodeAt(1))
    .sort((a, b) => a - b);
}

function constant(name: string, entries: number[], width: number): string {
  const digits = entries.map((entry) => entry.toString(16).padStart(2 * width, "0"));
  return `bytes constant ${name} =\n    hex"${digits.join("")}";\n`;
}

export function buildUnicodeTables(): void {
  const kinds = kindOfEachPoint();
  const source = [
    "// SPDX-License-Identifier: MIT\npragma solidity ^0.8.28;\n\n// Written by scripts/build-unicode.ts.\n",
    constant("KIND_RUNS", runs(kinds), 3),
    constant("COMPOSING_PAIRS", composingPairs(kinds), 4),
  ];
  mkdirSync(packagePath("contracts", "generated"), { recursive: true });
  writeFileSync(packagePath("contracts", "generated", "UnicodeTables.sol"), source.join("\n"));
}
