import { type Filter, type Log, makeError } from "ethers";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LogScanner } from "../../sdk/logs.js";

/** A stand-in for a provider, with one log in each block. */
function provider(refuse: (span: number, request: number) => Error | false) {
  const spans: number[] = [];
  async function getLogs({ fromBlock, toBlock }: Filter) {
    const length = Number(toBlock) - Number(fromBlock) + 1;
    const error = refuse(length, spans.push(length));
    if (error) throw error;
    return Array.from({ length }, (_, index) => ({ blockNumber: Number(fromBlock) + index }) as Log);
  }
  return { spans, getLogs };
}

const capped = makeError("range too wide", "UNKNOWN_ERROR");

test("every block is read once, in order, whatever the cap", async () => {
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 50 }),
    fc.nat(50),
    fc.nat(300),
    async (cap, first, length) => {
      const logs = await new LogScanner(provider((span) => span > cap && capped)).collect(
        {},
        first,
        first + length - 1,
      );
      expect(logs.map(({ blockNumber }) => blockNumber)).toEqual(Array.from({ length }, (_, index) => first + index));
    },
  );
  await fc.assert(property, { seed: 1 });
});

test("ranges widen again after a passing refusal", async () => {
  const flaky = provider((_, request) => request <= 10 && capped);
  await new LogScanner(flaky, 1024).collect({}, 1, 50_000);
  expect(flaky.spans[10]).toBe(1);
  expect(flaky.spans.at(-2)).toBe(1024);
});

test("a node that cannot be reached is asked once", async () => {
  const down = provider(() => new Error("connect ECONNREFUSED"));
  await expect(new LogScanner(down).collect({}, 1, 1000)).rejects.toThrow("ECONNREFUSED");
  expect(down.spans).toEqual([1000]);
});
