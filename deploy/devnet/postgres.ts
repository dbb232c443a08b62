import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { loadPg } from "../../sdk/runtime/pg.js";
import { freePort, type Running } from "./part.js";
import { type PostgresFiles, unpackPostgres } from "./postgres-files.js";

const KEPT_OUTPUT = 4_000;
/** Its data is thrown away, so it need not reach the disk. */
const SERVER_SETTINGS = [
  "listen_addresses=127.0.0.1",
  "unix_socket_directories=",
  "max_connections=200",
  "fsync=off",
  "synchronous_commit=off",
  "full_page_writes=off",
];

export interface Postgres extends Running {
  /** The `postgres` database, as a superuser, with the password. */
  url: string;
  /** Makes an empty database (UTF8, locale C) and returns its URL. */
  createDatabase(name: string): Promise<string>;
  exited: Promise<string>;
}

async function initialise({ home, binary, runAs }: PostgresFiles, password: string): Promise<void> {
  // Readable by the server's user, inside a folder that only it may enter.
  writeFileSync(join(home, "password"), password);
  chmodSync(join(home, "password"), 0o644);
  const flags = ["--username=postgres", "--pwfile=password", "--auth=password", "--encoding=UTF8", "--locale=C"];
  await promisify(execFile)(binary("initdb"), ["--pgdata=data", "--no-sync", ...flags], runAs);
}

/** Starts an empty PostgreSQL on a free loopback port. Its files are deleted when it stops. */
export async function startPostgres(): Promise<Postgres> {
  const { Client, escapeIdentifier } = await loadPg();
  const [port, files] = await Promise.all([freePort(), unpackPostgres()]);
  const removeFiles = (): void => rmSync(files.home, { recursive: true, force: true, maxRetries: 5 });
  const password = randomBytes(16).toString("hex");
  await initialise(files, password).catch((error) => {
    removeFiles();
    throw error;
  });

  const args = ["-D", "data", "-p", String(port), ...SERVER_SETTINGS.flatMap((setting) => ["-c", setting])];
  // In a group of its own, so that Ctrl-C does not take it from under its clients.
  const server = spawn(files.binary("postgres"), args, {
    ...files.runAs,
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
  });
  // SIGQUIT does not wait for clients and, unlike SIGKILL, frees shared memory and ends the server's children.
  const quit = (): boolean => server.kill("SIGQUIT");
  const abandon = (): void => {
    quit();
    removeFiles();
  };
  process.on("exit", abandon);

  let output = "";
  const listening = new Promise<undefined>((resolve) => {
    server.stderr.on("data", (chunk) => {
      output = (output + chunk).slice(-KEPT_OUTPUT);
      if (output.includes("ready to accept connections")) resolve(undefined);
    });
  });
  const exited = once(server, "close")
    .then(() => output, String)
    .finally(() => {
      process.off("exit", abandon);
      removeFiles();
    });
  const failure = await Promise.race([listening, exited]);
  if (failure !== undefined) throw new Error(`PostgreSQL stopped while starting:\n${failure}`);

  const urlOf = (database: string): string =>
    `postgres://postgres:${password}@127.0.0.1:${port}/${encodeURIComponent(database)}`;
  return {
    url: urlOf("postgres"),
    exited,
    async createDatabase(name) {
      const client = new Client(urlOf("postgres"));
      await client.connect();
      await client.query(`CREATE DATABASE ${escapeIdentifier(name)}`).finally(() => client.end());
      return urlOf(name);
    },
    async stop() {
      quit();
      await exited;
    },
  };
}
