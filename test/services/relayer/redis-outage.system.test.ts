import { expect, test } from "vitest";
import { startRedis } from "../../../deploy/devnet/queue.js";
import { request, useStages } from "../stage.js";

const newStage = useStages(startRedis);

test("it outlasts a Redis that goes away and comes back empty, and can be stopped while Redis is away", async () => {
  const stage = await newStage();
  const relayer = stage.relayer({ LEASE_MS: "3000" });
  await relayer.waitFor("a vote", (await request(stage.chain, "before")).isClosed);

  await stage.queue.stop();
  const during = await request(stage.chain, "during");
  await relayer.waitFor("the outage", async () => (await relayer.json("/ready")).problems.join().includes("leading"));
  const again = stage.own(await startRedis(stage.dir, Number(new URL(stage.queue.env.REDIS_URL).port)));
  await relayer.waitFor("a vote", during.isClosed);
  await relayer.ready();

  await again.stop();
  expect(await relayer.stop("SIGTERM")).toBe(0);
});
