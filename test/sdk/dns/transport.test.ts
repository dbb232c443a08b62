import { createSocket, type RemoteInfo } from "node:dgram";
import { once } from "node:events";
import { networkInterfaces } from "node:os";
import { expect, onTestFinished, test } from "vitest";
import { parseEndpoint } from "../../../sdk/dns/endpoint.js";
import {
  createQuestion,
  DnsName,
  decodeMessage,
  encodeMessage,
  Flag,
  formatRdata,
  type Message,
  parseZone,
  Rcode,
  Resolver,
  RRType,
  Transport,
} from "../../../sdk/dns/index.js";
import { PATIENT, serveDuringTest } from "../../support/dns.js";

const question = createQuestion(DnsName.from("www.z"), RRType.A);
const answer = parseZone("www.z. A 192.0.2.1");
const reply = (query: Message, changes: Partial<Message> = {}) =>
  encodeMessage({ ...query, flags: Flag.qr, answer, ...changes });

/** A stand-in server that sends whatever packets the test makes of each query. */
async function faultyServer(packetsFor: (query: Message, count: number) => Uint8Array[]) {
  const socket = createSocket("udp4");
  const seen: { query: Message; from: RemoteInfo }[] = [];
  socket.on("message", (packet, from) => {
    const query = decodeMessage(packet);
    for (const response of packetsFor(query, seen.push({ query, from })))
      socket.send(response, from.port, from.address);
  });
  await once(socket.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => void socket.close());
  return { host: "127.0.0.1", port: socket.address().port, seen, socket };
}

test("queries set RD, CD and DO, from changing ids and ports", async () => {
  const server = await faultyServer((query) => [reply(query)]);
  const transport = new Transport({ ...PATIENT, servers: [server] });
  for (let count = 0; count < 20; count++) await transport.query(question);
  expect(server.seen[0].query).toMatchObject({ flags: Flag.rd | Flag.cd, edns: { udpSize: 1232, dnssecOk: true } });
  for (const values of [server.seen.map(({ query }) => query.id), server.seen.map(({ from }) => from.port)]) {
    expect(new Set(values).size).toBeGreaterThan(15);
    expect(values).not.toEqual(values.toSorted((a, b) => a - b));
  }
});

test("packets with another id or question are passed over", async () => {
  const wrong = parseZone("www.z. A 192.0.2.66");
  const server = await faultyServer((query) => [
    Uint8Array.of(1),
    reply(query, { answer: wrong, id: query.id ^ 1 }),
    reply(query, { answer: wrong, flags: 0 }),
    reply(query, { answer: wrong, questions: [] }),
    reply(query, { answer: wrong, questions: [{ ...question, type: RRType.AAAA }] }),
    reply(query, { answer: wrong, questions: [{ ...question, name: DnsName.from("other.z") }] }),
    reply(query, { questions: [{ ...question, name: DnsName.from("WWW.Z") }] }),
  ]);
  const { response } = await new Transport({ ...PATIENT, servers: [server] }).query(question);
  expect(response.answer.map(formatRdata)).toEqual(["192.0.2.1"]);
});

test("lost packets are sent again", async () => {
  const server = await faultyServer((query, count) => (count < 3 ? [] : [reply(query)]));
  const { response } = await new Transport({ servers: [server], packetTimeoutMs: 20, rounds: 12 }).query(question);
  expect(response.answer).toHaveLength(1);
});

test("the wait doubles each round, and the error says what happened", async () => {
  const server = await faultyServer(() => []);
  await expect(new Transport({ servers: [server], packetTimeoutMs: 10 }).query(question)).rejects.toMatchObject({
    retryable: true,
    message: `127.0.0.1:${server.port} did not answer in 40 ms.`,
  });
});

test("failing servers give way to one that works, which is then asked first", async () => {
  const refusing = await faultyServer((query) => [reply(query, { rcode: Rcode.REFUSED, questions: [] })]);
  const garbling = await faultyServer((query) => [reply(query).subarray(0, 30)]);
  const working = await faultyServer((query) => [reply(query)]);
  const transport = new Transport({ ...PATIENT, servers: [refusing, garbling, working] });
  for (const _ of [1, 2]) expect((await transport.query(question)).server.port).toBe(working.port);
  expect([refusing, garbling, working].map(({ seen }) => seen.length)).toEqual([1, 1, 2]);
});

const hasIpv6 = Object.values(networkInterfaces()).some((list) => list?.some(({ address }) => address === "::1"));

test.for(["127.0.0.1", "::1"])("on %s, a truncated response is fetched over TCP", async (host, { skip }) => {
  skip(host === "::1" && !hasIpv6, "this machine has no IPv6 loopback");
  const protocols: string[] = [];
  const many = Array.from({ length: 2000 }, (_, index) => ({
    ...answer[0],
    rdata: Uint8Array.of(192, 0, index >> 8, index),
  }));
  const server = await serveDuringTest((_question, _query, protocol) => {
    protocols.push(protocol);
    return { answer: many };
  }, host);
  const { response } = await new Transport({ ...PATIENT, servers: [server] }).query(question);
  expect(response.answer).toEqual(many);
  expect(protocols).toEqual(["udp", "tcp"]);
});

test("the total time-out gives an indeterminate result", async () => {
  const resolver = new Resolver({ ...PATIENT, servers: [await faultyServer(() => [])], timeoutMs: 30 });
  expect(await resolver.resolve("www.z")).toMatchObject({
    security: "indeterminate",
    reason: "unreachable",
    message: "www.z. A: no answer within 30 ms.",
  });
});

test("cancelling rejects with the signal's reason", async () => {
  const controller = new AbortController();
  const server = await faultyServer(() => []);
  server.socket.once("message", () => controller.abort(new Error("stop")));
  const resolver = new Resolver({ ...PATIENT, servers: [server] });
  await expect(resolver.resolve("www.z", "A", controller)).rejects.toThrow("stop");
  await expect(resolver.resolve("www.z", "A", controller)).rejects.toThrow("stop");
  expect(server.seen).toHaveLength(1);
});

test("servers are read as people write them", () => {
  expect([" 127.0.0.1 ", "127.0.0.1:5349", "::1", "[::1]:54"].map(parseEndpoint)).toEqual([
    { host: "127.0.0.1", port: 53 },
    { host: "127.0.0.1", port: 5349 },
    { host: "::1", port: 53 },
    { host: "::1", port: 54 },
  ]);
  for (const text of ["", "127.0.0.1:0", "127.0.0.1:65536", "ns.example:53", "udp://127.0.0.1"]) {
    expect(() => parseEndpoint(text)).toThrow(/is not (a server|an IP address)/);
  }
});
