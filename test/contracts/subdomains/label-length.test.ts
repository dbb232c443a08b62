import { ensNormalize } from "ethers";
import fc from "fast-check";
import tr46 from "tr46";
import { afterAll, beforeAll, expect, test } from "vitest";
import {
  SubdomainFactory__factory,
  type SubdomainRegistrar,
  SubdomainRegistrar__factory,
} from "../../../sdk/generated/index.js";
import { startChain, type TestChain } from "../../support/chain.js";
import { punycodeLabel } from "../../support/punycode.js";

let chain: TestChain;
let registrar: SubdomainRegistrar;

beforeAll(async () => {
  chain = await startChain();
  const factory = SubdomainFactory__factory.connect(chain.deployment.contracts.subdomainFactory, chain.provider);
  registrar = SubdomainRegistrar__factory.connect(await factory.implementation(), chain.provider);
});
afterAll(() => chain?.stop());

const lengthOf = async (label: string) => Number(await registrar.lengthOf(label));
const seen = (text: string) => [...new Intl.Segmenter().segment(text)].length;
const sample = <Value>(arbitrary: fc.Arbitrary<Value>, numRuns: number) => fc.sample(arbitrary, { seed: 46, numRuns });
const between = (min: number, max: number) => fc.integer({ min, max }).map((point) => String.fromCodePoint(point));
const joined = (unit: fc.Arbitrary<string>, maxLength: number) => fc.string({ unit, minLength: 1, maxLength });
const isUnicode = (label: string | null): label is string => /^xn--[a-z0-9-]{0,58}[a-z0-9]$/.test(label ?? "");

function isCanonical(label: string) {
  const { domain, error } = tr46.toUnicode(label);
  return !error && tr46.toASCII(domain) === label;
}

function isMappedByEns(text: string) {
  try {
    return ensNormalize(text) !== text;
  } catch {
    return false;
  }
}

const EMOJI = "💩 ❤️ ©️ 👍🏽 ☝🏿 🇯🇵 🇺 1️⃣ 👨‍👩‍👧‍👦 🏳️‍🌈 🧑🏽‍🚀 ❤️‍🔥 🐻‍❄️ 🙂‍↔️ 👩🏻‍❤️‍💋‍👨🏿".split(" ");
const WRITTEN = "a 7 é É e\u0301 q\u0303 ẹ\u0301 ß ж ά 中 か が 한 \u1112\u1161 שׁ بِ कि ที่ கா".split(" ");

test("typed text costs what Intl.Segmenter counts", async () => {
  const texts = [...EMOJI, ...WRITTEN, ...sample(joined(fc.constantFrom(...EMOJI, ...WRITTEN), 4), 300)];
  const typed = texts.map((text) => [text, tr46.toASCII(text)] as const).filter(([, label]) => isUnicode(label));
  expect(typed.length).toBeGreaterThan(250);
  const counts = await Promise.all(typed.map(async ([text, label]) => [text, await lengthOf(label as string)]));
  expect(counts).toEqual(typed.map(([text]) => [text, seen(text)]));
});

test("a code point is sold only if tr46 leaves it as it is", async () => {
  const points = sample(fc.oneof(between(0x80, 0x33ff), between(0xa000, 0x1f9ff), between(0x20000, 0x10ffff)), 400);
  const fusing = /[\u0d4e\u1100-\u11ff\ua960-\ua97c\ud7b0-\ud7fb\u200c\u200d]|[\u{1fa70}-\u{1fffd}]/u;
  const labels = points
    .filter((point) => !fusing.test(point) && !isMappedByEns(point))
    .map((point) => punycodeLabel(`中${point}`));
  const sold = await Promise.all(labels.map(async (label) => [label, (await lengthOf(label)) > 0]));
  expect(sold).toEqual(labels.map((label) => [label, isCanonical(label)]));
  expect(labels.filter(isCanonical).length).toBeGreaterThan(100);
});

test("no code point is sold that ethers would look up as another", async () => {
  const points = Array.from({ length: 0x20000 - 0x80 }, (_, index) => String.fromCodePoint(0x80 + index));
  const labels = points.filter(isMappedByEns).map(punycodeLabel).filter(isCanonical);
  expect(labels).toHaveLength(18);
  expect(await Promise.all(labels.map(lengthOf))).toEqual(labels.map(() => 0));
});

test("no label that is sold counts as longer than it looks", async () => {
  const tricky = fc.constantFrom("a", "\u200d", "\u094d", "क", "💩", "🏽", "🇺", "\u0303");
  const anything = fc.oneof(tricky, tricky, between(0x900, 0x1cff));
  const texts = sample(joined(anything, 5), 400).filter((text) => isUnicode(punycodeLabel(text)));
  const counts = await Promise.all(texts.map((text) => lengthOf(punycodeLabel(text))));
  expect(texts.filter((text, index) => counts[index] > seen(text))).toEqual([]);
  expect(counts.filter((count) => count > 0).length).toBeGreaterThan(100);
});

test("a letter and a mark are sold only in NFC", async () => {
  const pairs = sample(fc.tuple(fc.constantFrom(..."aeosuêáơиαω"), between(0x300, 0x32f)), 250).map((p) => p.join(""));
  const counts = await Promise.all(pairs.map((pair) => lengthOf(punycodeLabel(pair))));
  expect(counts).toEqual(pairs.map((pair) => (pair.normalize("NFC") === pair ? 1 : 0)));
});

test("a random `xn--` label is sold only if it is canonical", async () => {
  const labels = sample(fc.stringMatching(/^xn--[a-z-]{0,3}[a-z0-9]{1,4}[a-f]$/), 300);
  const counts = await Promise.all(labels.map(lengthOf));
  const sold = labels.filter((_, index) => counts[index] > 0);
  expect(sold.filter((label) => !isCanonical(label))).toEqual([]);
  expect(sold.length).toBeGreaterThan(20);
});
