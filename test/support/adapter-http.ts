import { about } from "./claims.js";

/** Sends a body as it is, and returns the reply with its HTTP status. */
export async function postRaw(url: string, body: RequestInit["body"], headers: Record<string, string> = {}) {
  const response = await fetch(url, { method: "POST", body, headers, duplex: "half" });
  return { http: response.status, ...(await response.json()) };
}

/** Asks about a TLD as a Chainlink bridge would. */
export function postTld(url: string, tld: unknown, fields = {}, headers: Record<string, string> = {}) {
  return postRaw(url, JSON.stringify({ data: { ...about(""), tld, ...fields } }), headers);
}
