import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Reply {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

/** A loopback server that keeps each request, and gives the scripted `replies` in turn and then 200. */
export async function startRecordingServer() {
  const requests: { method?: string; url?: string; headers: IncomingHttpHeaders; body: unknown }[] = [];
  const replies: Reply[] = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    requests.push({ method, url, headers, body: JSON.parse((await text(request)) || "null") });
    const reply = replies.shift() ?? { status: 200 };
    response.writeHead(reply.status, reply.headers).end(JSON.stringify(reply.body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  async function stop() {
    server.close().closeAllConnections();
    await once(server, "close");
  }
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, replies, stop };
}
