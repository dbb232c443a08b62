import { afterAll, beforeAll, expect, it } from "vitest";
import { startChain, type TestChain } from "../../support/chain.js";

let chain: TestChain;
beforeAll(async () => {
  chain = await startChain();
});
afterAll(() => chain?.stop());

async function readDataUri(uri: string, type: string) {
  expect(uri.startsWith(`data:${type};base64,`)).toBe(true);
  return (await fetch(uri)).text();
}

/** Takes away innermost elements until none is left. What remains of well-formed XML is nothing. */
function withoutElements(xml: string) {
  const rest = xml.replace(/<(\w+)(?: [\w-]+="[^"<&]*")*(?:\/>|>[^<&]*<\/\1>)/g, "");
  return rest === xml ? rest : withoutElements(rest);
}

const LONGEST = "abcdefghijklmnopqrstuvwxyz-0123456789_abcdefghijklmnopqrstuvwxy";

it.each([1, 7, 21, 22, 44, 63])("a %i-letter name has valid JSON, and an SVG that shows all of it", async (length) => {
  const tld = LONGEST.slice(0, length);
  expect(tld).toHaveLength(length);
  const uri = await chain.nftld.tokenURI(await chain.mint(tld, chain.accounts[1]));
  const metadata = JSON.parse(await readDataUri(uri, "application/json"));
  expect(metadata.name).toBe(tld);
  expect(metadata.description).toContain("Its owner on Handshake can always end this token.");

  const svg = await readDataUri(metadata.image, "image/svg+xml");
  expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg" viewBox="0 0 500 500">.*<\/svg>$/);
  expect(withoutElements(svg)).toBe("");
  const lines = [...svg.matchAll(/<text x="40" font-weight="700" y="(\d+)" font-size="(\d+)">([^<]*)/g)];
  expect(lines.map((line) => line[3]).join("")).toBe(`${tld}/`);
  for (const [, y, size, text] of lines) {
    // A monospaced letter is 0.6 em wide.
    expect(40 + 0.6 * Number(size) * text.length).toBeLessThanOrEqual(460);
    expect(Number(y)).toBeLessThan(500);
  }
});
