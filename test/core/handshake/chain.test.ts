import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  ANCESTORS_NEEDED,
  bitsFromTarget,
  DecodeError,
  decodeHeader,
  meetsTarget,
  NETWORK_NAMES,
  NETWORKS,
  nextBits,
  nextEntry,
  startChain,
  targetFromBits,
  workFromBits,
} from "../../../core/index.js";
import { mineNext, startHeaders } from "../../support/header-miner.js";
import { hsdModule } from "../../support/hsd-reference.js";

const Headers = hsdModule("./lib/primitives/headers");
const HsdChain = hsdModule("./lib/blockchain/chain");
const ChainEntry = hsdModule("./lib/blockchain/chainentry");
const consensus = hsdModule("./lib/protocol/consensus");
const hsdNetworks = hsdModule("./lib/protocol/networks");
const BN = hsdModule("bcrypto/lib/bn");

/** hsd's own retargeting, run over `chain` in place of its database. */
function hsdNextBits(chain, time: number, network: string): Promise<number> {
  const entries = chain.map(({ height, time, bits, work }) => ({ height, time, bits, chainwork: new BN(`${work}`) }));
  const getAncestor = async (_entry, height: number) => entries[height - entries[0].height];
  const hsdChain = Object.assign(Object.create(HsdChain.prototype), {
    network: hsdNetworks[network],
    logger: { debug() {} },
    getAncestor,
    getPrevious: (entry) => getAncestor(entry, entry.height - 1),
  });
  return hsdChain.getTarget(time, entries.at(-1));
}

describe("headers, against hsd", () => {
  it("reads and hashes any header the same", () => {
    const property = fc.property(fc.uint8Array({ minLength: 236, maxLength: 236 }), (bytes) => {
      // hsd reads only times that fit in 53 bits.
      const raw = Buffer.from(bytes).fill(0, 10, 12);
      const header = Headers.fromHead(raw);
      expect(decodeHeader(raw)).toEqual({
        hash: header.hash().toString("hex"),
        prevHash: header.prevBlock.toString("hex"),
        treeRoot: header.treeRoot.toString("hex"),
        time: header.time,
        bits: header.bits,
      });
      expect(meetsTarget(decodeHeader(raw))).toBe(header.verifyPOW());
    });
    fc.assert(property, { seed: 8, numRuns: 200 });
  });

  it.each([0, 235, 237])("refuses a header of %i bytes", (size) => {
    expect(() => decodeHeader(new Uint8Array(size))).toThrow(DecodeError);
  });

  it("converts targets and counts work the same", () => {
    const property = fc.property(fc.nat(32), fc.nat(0x7fffff), (exponent, mantissa) => {
      const bits = exponent * 2 ** 24 + mantissa;
      const target = consensus.fromCompact(bits);
      expect(`${targetFromBits(bits)}`).toBe(target.toString());
      expect(bitsFromTarget(targetFromBits(bits))).toBe(consensus.toCompact(target));
      expect(`${workFromBits(bits)}`).toBe(Object.assign(new ChainEntry(), { bits }).getProof().toString());
    });
    fc.assert(property, { seed: 9, numRuns: 500 });
  });

  it("retargets the same on every network, through ties, clamps and late blocks", async () => {
    const gaps = fc.array(fc.integer({ min: -1, max: 3 }), { minLength: 148, maxLength: 148 });
    const shape = fc.record({
      name: fc.constantFrom(...NETWORK_NAMES),
      first: fc.constantFrom(0, 1, 5000),
      pace: fc.constantFrom(1, 150, 600, 1200, 5000),
      harder: fc.constantFrom(0n, 1n, 20n),
    });
    const property = fc.asyncProperty(shape, gaps, async ({ name, first, pace, harder }, steps) => {
      const network = NETWORKS[name];
      let [time, work] = [1_700_000_000, 0n];
      const chain = steps.slice(1).map((step, index) => {
        const bits = bitsFromTarget((targetFromBits(network.easiestBits) >> harder) / BigInt(2 + step));
        [time, work] = [time + step * pace, work + workFromBits(bits)];
        return { hash: "", prevHash: "", treeRoot: "", height: first + index, time, bits, work };
      });
      time += steps[0] * pace;
      expect(nextBits(chain, time, network)).toBe(await hsdNextBits(chain, time, name));
    });
    await fc.assert(property, { seed: 10, numRuns: 200 });
  });
});

describe("following a chain", () => {
  const network = NETWORKS.simnet;
  const chain = startHeaders(network, 1000, 1_700_000_000);
  while (chain.length < ANCESTORS_NEEDED) {
    mineNext(chain, network, { time: chain[chain.length - 1].time + 200, bits: network.easiestBits });
  }
  const tip = chain[chain.length - 1];
  const next = (fields = {}) => mineNext([...chain], network, fields);

  it("counts height and work", () => {
    const header = next();
    expect(header.bits).not.toBe(network.easiestBits);
    expect(nextEntry(chain, header, network)).toMatchObject({ height: 1147, work: header.work });
  });

  it.each([
    ["does not follow", () => ({ ...next(), prevHash: tip.prevHash })],
    ["has target bits", () => next({ bits: network.easiestBits })],
    ["lacks its proof of work", () => ({ ...next(), hash: "ff".repeat(32) })],
    ["is dated too early", () => next({ time: tip.time - 5 * 200 })],
  ])("refuses a header that %s", (fault, header) => {
    expect(() => nextEntry(chain, header(), network)).toThrow(`header 1147 ${fault}`);
  });

  it("starts only from headers that link to the checkpoint", () => {
    expect(startChain(chain, tip)[0].height).toBe(1000);
    expect(() => startChain(chain.slice(0, -1), tip)).toThrow("is not the checkpoint");
    expect(() => startChain(chain.toSpliced(3, 1), tip)).toThrow("does not follow");
  });
});
