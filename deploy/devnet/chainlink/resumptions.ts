import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { z } from "zod";

const resultSchema = z.union([
  z.strictObject({ error: z.string() }),
  z.strictObject({ value: z.unknown().refine((value) => value !== undefined) }),
]);

type Result = z.output<typeof resultSchema>;

/** The node's `PATCH /v2/resume/<id>`, where an async bridge's result comes in. */
export interface Resumptions {
  /** The node's `WebServer.BridgeResponseURL`. */
  origin: string;
  /** Until `wait` is called the task is not suspended yet, and its URL answers 500. */
  create(): { url: string; wait(): Promise<string> };
  stop(): Promise<void>;
}

export async function startResumptions(): Promise<Resumptions> {
  const suspended = new Map<string, (result: Result) => void>();

  async function resume(request: IncomingMessage): Promise<number> {
    const path = request.url ?? "";
    if (request.method !== "PATCH" || !path.startsWith("/v2/resume/")) return 404;
    const result = resultSchema.safeParse(await json(request).catch(() => undefined)).data;
    if (!result) return 422;
    suspended.get(path)?.(result);
    return suspended.delete(path) ? 200 : 500;
  }

  const server = createServer(async (request, response) => void response.writeHead(await resume(request)).end());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    origin,
    create() {
      const path = `/v2/resume/${randomUUID()}`;
      const wait = async (): Promise<string> => {
        const result = await new Promise<Result>((settle) => suspended.set(path, settle));
        if ("error" in result) throw new Error(result.error);
        return JSON.stringify(result.value);
      };
      return { url: origin + path, wait };
    },
    async stop() {
      for (const settle of suspended.values()) settle({ error: "the node stopped" });
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
