import { expect, test } from "vitest";
import { claimResource, packReport, tldNode, unpackReport } from "../../../core/index.js";
import { fundedRole, roleKey } from "../../../deploy/devnet/anvil.js";
import { Status } from "../../support/chain.js";
import { ALICE, BOB } from "../../support/claims.js";
import { gate, isSend, startJsonProxy } from "../../support/json-proxy.js";
import { registrarOf, request, useStages } from "../stage.js";

const newStage = useStages();
const OPERATORS = ["ann", "ben", "cat"];

async function newQuorum() {
  const stage = await newStage({
    reporters: (_owner, { provider }) =>
      Promise.all(
        OPERATORS.map(async (name) => ({ type: "relayer", address: (await fundedRole(provider, name)).address })),
      ),
  });
  const { oracle } = stage.chain;
  expect(await oracle.threshold()).toBe(2n);
  return {
    ...stage,
    start: (name: string, env = {}) =>
      stage.relayer({ PRIVATE_KEY: roleKey(name).privateKey, QUEUE_PREFIX: `${stage.prefix}_${name}`, ...env }),
    async voteOf(name: string, requestId: number) {
      const report = await oracle.voteOf(requestId, roleKey(name).address);
      return BigInt(report) === 0n ? undefined : unpackReport(report);
    },
  };
}

test("one lying reporter changes no result, even when it votes first", async () => {
  const quorum = await newQuorum();
  const { chain } = quorum;
  const claim = claimResource(quorum.here, ALICE);
  await quorum.hsd.driver.setRecords({ wanted: claim, framed: claim });
  // A stand-in for the earlier quorum on which Bob minted.
  const { id: requestId } = await request(chain, "framed");
  const report = packReport({ status: "owned", source: "chain", height: 1, owner: BOB });
  for (const name of ["ann", "ben"]) {
    await chain.oracle
      .connect(roleKey(name).connect(chain.provider))
      .vote([{ requestId, node: tldNode("framed"), report }]);
  }
  await registrarOf(chain).connect(chain.accounts[2])["register(bytes32)"](tldNode("framed"));

  // Cat's adapter gives every TLD to Bob, and calls every minted one gone.
  const liar = quorum.own(await startJsonProxy(quorum.adapter.url));
  liar.intercept = async ({ body, forward }) => {
    const answer = await forward();
    if (!body) return answer;
    const lie = body.data.kind === "snitch" ? { status: "gone", reason: "ns_missing" } : { owner: BOB, result: BOB };
    Object.assign(answer.body.data, lie).report = packReport(answer.body.data);
    return answer;
  };
  const [verify, snitch] = [await request(chain, "wanted"), await request(chain, "framed", "snitch")];
  const bothVotes = async (name: string) => (await quorum.voteOf(name, verify.id)) && quorum.voteOf(name, snitch.id);
  await quorum.start("cat", { ADAPTER_URL: liar.url }).waitFor("its lies", () => bothVotes("cat"));
  expect([await quorum.voteOf("cat", verify.id), await quorum.voteOf("cat", snitch.id)]).toMatchObject([
    { owner: BOB },
    { status: "gone" },
  ]);
  await quorum.start("ann").waitFor("its votes", () => bothVotes("ann"));
  expect([await verify.isClosed(), await snitch.isClosed()]).toEqual([false, false]);

  await quorum.start("ben").waitFor("its votes", async () => (await verify.isClosed()) && snitch.isClosed());
  expect((await verify.outcome()).owner).toBe(ALICE);
  expect((await snitch.outcome()).status).toBe(BigInt(Status.here));
  expect(await chain.nftld.exists(tldNode("framed"))).toBe(true);
});

test("with one reporter dead, a split across a tree commit mends itself", async () => {
  const quorum = await newQuorum();
  const { chain, hsd, here } = quorum;
  await hsd.driver.setRecords({ sold: claimResource(here, ALICE) });
  const { id, isClosed, outcome } = await request(chain, "sold");
  const annsNode = quorum.own(await startJsonProxy(chain.rpcUrl));
  const ann = quorum.start("ann", { RPC_URL_ETH: annsNode.url });
  const early = await ann.waitFor("its vote", () => quorum.voteOf("ann", id));

  // Ann is held back until Ben has voted on the new tree, so that the split is on chain.
  const split = gate();
  annsNode.intercept = (exchange) => (isSend(exchange) ? split.opened : undefined);
  await hsd.driver.setRecords({ sold: claimResource(here, BOB) });
  const late = await quorum.start("ben").waitFor("its vote", () => quorum.voteOf("ben", id));
  expect([early.owner, late.owner, await isClosed()]).toEqual([ALICE, BOB, false]);

  split.open();
  await ann.waitFor("its second vote", isClosed);
  expect((await outcome()).toObject()).toMatchObject({ owner: BOB, height: BigInt(late.height) });
});

test("two live reporters close a request, and one closes another once the threshold comes down", async () => {
  const quorum = await newQuorum();
  const { chain } = quorum;
  await quorum.hsd.driver.setRecords({ steady: claimResource(quorum.here, ALICE) });
  const [ann, ben] = [quorum.start("ann"), quorum.start("ben")];
  const first = await request(chain, "steady");
  await ann.waitFor("a quorum", first.isClosed);
  expect((await first.outcome()).owner).toBe(ALICE);

  await ben.stop();
  const second = await request(chain, "steady");
  await ann.waitFor("its vote", () => quorum.voteOf("ann", second.id));
  await chain.oracle.connect(chain.owner).setReporters([roleKey("ann").address], 1);
  await ann.waitFor("the same vote again", second.isClosed);
});
