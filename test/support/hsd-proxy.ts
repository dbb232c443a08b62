import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";

export interface RpcCall {
  method: string;
  params: unknown[];
}

export interface Fault {
  /** Cuts every connection. */
  down?: boolean;
  /** Takes requests and never answers. */
  silent?: boolean;
  /** Answers every request with this in place of the node's reply. */
  reply?: { status: number; body: string };
  /** Answers a call in the node's place, unless it returns `undefined`. */
  answer?(call: RpcCall): unknown;
  /** Alters the result of each call. */
  rewrite?(call: RpcCall, result: never): unknown;
}

export interface HsdProxy {
  url: string;
  /** Assign `{}` to mend it. */
  fault: Fault;
  /** The calls of each request that was passed on. */
  batches: RpcCall[][];
  stop(): Promise<void>;
}

/** Stands between a client and a real hsd node, to inject faults. */
export async function startHsdProxy(target: string): Promise<HsdProxy> {
  const server = createServer(async (request, response) => {
    const { down, silent, reply, answer, rewrite } = proxy.fault;
    if (silent) return;
    if (down) return void request.socket.destroy();
    if (reply) return void response.writeHead(reply.status).end(reply.body);
    try {
      const body = await json(request);
      const calls = [body].flat() as RpcCall[];
      proxy.batches.push(calls);
      const headers = { authorization: request.headers.authorization ?? "" };
      const upstream = await fetch(target, { method: "POST", headers, body: JSON.stringify(body) });
      if (!upstream.ok) return void response.writeHead(upstream.status).end();
      const replies = await upstream.json();
      for (const [index, item] of [replies].flat().entries()) {
        const forged = answer?.(calls[index]);
        if (forged !== undefined) Object.assign(item, { result: forged, error: null });
        else if (rewrite && !item.error) item.result = await rewrite(calls[index], item.result as never);
      }
      response.setHeader("content-type", "application/json").end(JSON.stringify(replies));
    } catch {
      request.socket.destroy();
    }
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  const proxy: HsdProxy = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    fault: {},
    batches: [],
    async stop() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
  return proxy;
}
