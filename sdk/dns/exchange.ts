import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { connect, isIPv6 } from "node:net";
import { Rcode } from "../../core/dns/codes.js";
import {
  decodeHeader,
  decodeMessage,
  encodeMessage,
  HEADER_BYTES,
  hasFlag,
  isAbout,
  type Message,
} from "../../core/dns/message.js";
import { type Endpoint, formatEndpoint } from "./endpoint.js";
import { createDeframer, frame } from "./framing.js";

/** One server gave no usable response to one query. */
export class DnsExchangeError extends Error {
  override readonly name = "DnsExchangeError";
  readonly retryable = true;
}

export interface ExchangeOptions {
  /** For the UDP packet, and again for TCP if that is needed. */
  timeoutMs: number;
  /** Skip UDP. */
  tcp?: boolean;
  signal?: AbortSignal;
}

/** Sends a query, reports each packet that arrives, and returns how to close the socket. */
type Channel = (
  server: Endpoint,
  query: Uint8Array,
  receive: (packet: Uint8Array) => void,
  fail: (error: Error) => void,
) => () => void;

// A new socket for each query gets a random port from the system. Connecting it drops packets from anyone else.
const udp: Channel = ({ host, port }, query, receive, fail) => {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4");
  socket.on("message", receive).on("error", fail);
  socket.once("connect", () => socket.send(query, (error) => error && fail(error)));
  socket.connect(port, host);
  return () => socket.close();
};

const tcp: Channel = (server, query, receive, fail) => {
  const deframe = createDeframer();
  const socket = connect({ ...server, noDelay: true });
  socket.on("data", (chunk) => deframe(chunk).forEach(receive));
  socket.on("error", fail).on("close", () => fail(new Error("closed the connection before it answered")));
  socket.write(frame(query));
  return () => socket.destroy();
};

/** The response in a packet, or nothing if the packet belongs to another query. */
function responseIn(packet: Uint8Array, query: Message): Message | undefined {
  if (packet.length < HEADER_BYTES) return undefined;
  const header = decodeHeader(packet);
  if (header.id !== query.id || header.opcode !== query.opcode || !hasFlag(header, "qr")) return undefined;
  // A truncated packet may end anywhere.
  if (hasFlag(header, "tc")) return header;
  const response = decodeMessage(packet);
  const isError = response.rcode !== Rcode.NOERROR && response.rcode !== Rcode.NXDOMAIN;
  if (isError && response.questions.length === 0) return response;
  return query.questions.every((question) => isAbout(response, question)) ? response : undefined;
}

function roundTrip(channel: Channel, server: Endpoint, query: Message, options: ExchangeOptions): Promise<Message> {
  const { timeoutMs, signal } = options;
  signal?.throwIfAborted();
  const bytes = encodeMessage(query);
  return new Promise((resolve, reject) => {
    let settled = false;
    let silence = `did not answer in ${timeoutMs} ms`;
    function settle(finish: () => void): void {
      if (settled) return;
      settled = true;
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      close();
      finish();
    }
    function fail(cause: NodeJS.ErrnoException): void {
      const where = `${formatEndpoint(server)}${channel === tcp ? " (TCP)" : ""}`;
      const what = cause.code ? `cannot be reached (${cause.code})` : cause.message;
      settle(() => reject(new DnsExchangeError(`${where} ${what}`, { cause })));
    }
    function receive(packet: Uint8Array): void {
      try {
        const response = responseIn(packet, query);
        if (response) settle(() => resolve(response));
        else silence = "sent only packets that do not match the query";
      } catch (cause) {
        fail(new Error(`sent a malformed response: ${(cause as Error).message}`, { cause }));
      }
    }
    const abort = (): void => settle(() => reject(signal?.reason));
    const close = channel(server, bytes, receive, fail);
    const timer = setTimeout(() => fail(new Error(silence)), timeoutMs);
    signal?.addEventListener("abort", abort);
  });
}

/** Sends one query to one server under a random id, over UDP and then, if the response is truncated, over TCP. */
export async function exchange(server: Endpoint, message: Message, options: ExchangeOptions): Promise<Message> {
  const query = { ...message, id: randomInt(0x10000) };
  for (const channel of options.tcp ? [tcp] : [udp, tcp]) {
    const response = await roundTrip(channel, server, query, options);
    if (!hasFlag(response, "tc")) return response;
  }
  throw new DnsExchangeError(`${formatEndpoint(server)} (TCP) sent a truncated response`);
}
