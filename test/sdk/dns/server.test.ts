import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { createDeframer, frame } from "../../../sdk/dns/framing.js";
import {
  createMessage,
  createQuestion,
  DnsName,
  decodeMessage,
  encodeMessage,
  Flag,
  hasFlag,
  type Message,
  parseZone,
  Rcode,
  RRType,
} from "../../../sdk/dns/index.js";
import { respond } from "../../../sdk/dns/respond.js";
import { startDnsServer } from "../../../sdk/dns/server.js";
import { serveDuringTest } from "../../support/dns.js";

const question = createQuestion(DnsName.from("z"), RRType.TXT);
const query = (changes: Partial<Message> = {}) =>
  encodeMessage(createMessage({ id: 9, questions: [question], ...changes }));
const edns = (udpSize: number, version = 0) => ({ udpSize, version, dnssecOk: false });
const txt = (count: number) => ({ answer: parseZone(`z. TXT "${"x".repeat(240)}"\n`.repeat(count)) });

async function responseTo(
  packet: Uint8Array,
  handler = () => txt(1),
  protocol: "udp" | "tcp" = "udp",
  onError = vi.fn(),
) {
  const bytes = await respond(packet, protocol, handler, onError);
  return bytes && decodeMessage(bytes);
}

test.each([
  ["FORMERR", query().subarray(0, 14)],
  ["FORMERR", query({ questions: [] })],
  ["FORMERR", query({ questions: [question, question] })],
  ["NOTIMP", query({ opcode: 5 })],
  ["BADVERS", query({ edns: edns(512, 1) })],
  ["REFUSED", query({ questions: [{ ...question, class: 3 }] })],
  ["REFUSED", query({ questions: [{ ...question, type: RRType.AXFR }] })],
])("%s (%#)", async (rcode, packet) => {
  expect(await responseTo(packet)).toMatchObject({ id: 9, rcode: Rcode[rcode], answer: [] });
});

test("a response or a scrap gets no response", async () => {
  for (const packet of [query({ flags: Flag.qr }), Uint8Array.of(1, 2)])
    expect(await responseTo(packet)).toBeUndefined();
});

test.each([
  [1, undefined, false],
  [2, undefined, true],
  [4, edns(1232), false],
  [5, edns(4096), true],
])("%i records over UDP with EDNS %j: truncated is %s", async (count, offered, truncated) => {
  expect(hasFlag(await responseTo(query({ edns: offered }), () => txt(count)), "tc")).toBe(truncated);
});

test("a handler that throws, or answers with more than TCP can carry, gives SERVFAIL", async () => {
  for (const handler of [() => Promise.reject(new Error("down")), () => txt(300)]) {
    const onError = vi.fn();
    expect((await responseTo(query(), handler, "tcp", onError)).rcode).toBe(Rcode.SERVFAIL);
    expect(onError).toHaveBeenCalledOnce();
  }
});

test("one TCP connection carries several queries, however they are cut up", async () => {
  const { host, port } = await serveDuringTest(async () => txt(1));
  const socket = connect({ host, port, noDelay: true });
  const stream = Buffer.concat([1, 2, 3].map((id) => frame(query({ id }))));
  await once(socket, "connect");
  socket.write(stream.subarray(0, 1));
  socket.end(stream.subarray(1));
  const responses = createDeframer()(Buffer.concat(await socket.toArray()));
  expect(responses.map((bytes) => decodeMessage(bytes).id)).toEqual([1, 2, 3]);
});

test("a TCP connection is closed after 10 seconds with no whole query", async () => {
  const { host, port } = await serveDuringTest(() => txt(1));
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const socket = connect({ host, port });
  const closed = once(socket, "close");
  for (const idleMs of [9_000, 9_000, 10_000]) {
    // Each query brings the first byte of the next, which must not hold the connection open.
    socket.write(Buffer.concat([frame(query()).subarray(socket.bytesWritten > 0 ? 1 : 0), Uint8Array.of(0)]));
    await once(socket, "data");
    vi.advanceTimersByTime(idleMs);
  }
  await closed;
  expect(socket.readableEnded).toBe(true);
});

test("a port that is taken is an error", async () => {
  const { host, port } = await serveDuringTest(() => ({}));
  await expect(startDnsServer({ host, port, handler: () => ({}) })).rejects.toThrow("EADDRINUSE");
});
