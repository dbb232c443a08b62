import { afterAll, beforeAll, expect, test } from "vitest";
import { freePort } from "../../../deploy/devnet/part.js";
import { type DevnetQueue, startPostgresQueue } from "../../../deploy/devnet/queue.js";
import { openBackend, testQueueBackend } from "./queue-contract.js";

let postgres: DevnetQueue;
beforeAll(async () => {
  postgres = await startPostgresQueue();
});
afterAll(() => postgres?.stop());

testQueueBackend(() => postgres.env);

test.for([
  ["REDIS_URL", "redis", "Redis"],
  ["POSTGRES_URL", "postgres", "PostgreSQL"],
])("a %s that nothing serves is named without its password", async ([setting, scheme, server]) => {
  const host = `127.0.0.1:${await freePort()}`;
  await expect(openBackend({ [setting]: `${scheme}://me:hunter2@${host}` })).rejects.toMatchObject({
    message: `Cannot use ${server} at ${host}: connect ECONNREFUSED ${host}`,
    retryable: true,
  });
});

test.for<[string, NodeJS.ProcessEnv]>([
  ["REDIS_URL: must be set", {}],
  ["REDIS_URL: must be a redis://", { REDIS_URL: "localhost:6379" }],
  ["not both", { REDIS_URL: "redis://127.0.0.1:1", POSTGRES_URL: "postgres://127.0.0.1:1" }],
  ["QUEUE_PREFIX: must be", { POSTGRES_URL: "postgres://127.0.0.1:1", QUEUE_PREFIX: "it's" }],
])("says %j", async ([message, env]) => {
  await expect(async () => openBackend(env)).rejects.toThrow(message);
});
