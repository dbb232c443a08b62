import { z } from "zod";
import { stringifyJson } from "../json.js";

/** The subgraph could not tell. It never means that there is nothing to find. */
export class GraphError extends Error {
  override readonly name = "GraphError";
  readonly retryable = true;
}

export interface GraphOptions {
  url: string;
  /** For each request. 15 seconds unless given. */
  timeoutMs?: number | undefined;
}

export type Variables = Record<string, unknown>;

const replySchema = z.object({
  data: z.record(z.string(), z.unknown()).nullish(),
  errors: z.array(z.object({ message: z.string() })).optional(),
});

/** Posts one GraphQL document. Values travel only as variables. */
export async function postQuery(
  { url, timeoutMs = 15_000 }: GraphOptions,
  query: string,
  variables: Variables,
  signal?: AbortSignal,
): Promise<Record<string, unknown>> {
  // Only the origin: a gateway's URL holds its API key.
  const subgraph = `The subgraph at ${URL.canParse(url) ? new URL(url).origin : "an invalid URL"}`;
  const body = stringifyJson({ query, variables });
  signal?.throwIfAborted();
  const request = new AbortController();
  const cancel = (): void => request.abort();
  const timer = setTimeout(cancel, timeoutMs);
  signal?.addEventListener("abort", cancel);

  let response: Response;
  let text: string;
  try {
    const headers = { "content-type": "application/json" };
    response = await fetch(url, { method: "POST", headers, body, signal: request.signal });
    text = await response.text();
  } catch (cause) {
    signal?.throwIfAborted();
    const fault = request.signal.aborted ? `gave no answer in ${timeoutMs} ms` : "cannot be reached";
    throw new GraphError(`${subgraph} ${fault}.`, { cause });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", cancel);
  }

  const reply = replySchema.safeParse(parseJson(text)).data;
  const refusal = reply?.errors?.[0]?.message;
  if (refusal !== undefined) throw new GraphError(`${subgraph} answered with an error: ${refusal.slice(0, 500)}`);
  if (!response.ok || !reply?.data) throw new GraphError(`${subgraph} sent no GraphQL data (HTTP ${response.status}).`);
  return reply.data;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
