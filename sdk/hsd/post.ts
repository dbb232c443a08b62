export interface PostRequest {
  url: string;
  headers: Record<string, string>;
  body: string;
  signal: AbortSignal;
}

/** Sends one HTTP POST, and follows no redirect. */
export type Post = (request: PostRequest) => Promise<{ status: number; chunks: AsyncIterable<Uint8Array> }>;

/** Not every browser can iterate over a stream itself. */
async function* chunksOf(stream: ReadableStream<Uint8Array> | null): AsyncGenerator<Uint8Array> {
  const reader = stream?.getReader();
  try {
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) yield chunk.value;
  } finally {
    await reader?.cancel();
  }
}

export const postWithFetch: Post = async ({ url, ...request }) => {
  const { status, body } = await fetch(url, { ...request, method: "POST", redirect: "manual" });
  return { status, chunks: chunksOf(body) };
};
