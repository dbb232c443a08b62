// What the devnet's own server does for the page. Nothing calls these unless config.json says `devnet`.

async function post(action: string, body: unknown): Promise<void> {
  const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`devnet/${action}`, request).catch((cause) => {
    throw new Error("The devnet cannot be reached. Is it still running?", { cause });
  });
  if (response.ok) return;
  const reply: { error?: string } = await response.json().catch(() => ({}));
  throw new Error(reply.error ?? `The devnet answered ${response.status}.`);
}

/** Wins the TLD if need be, replaces its records, and resolves once they are provable. */
export function publishRecords(tld: string, records: readonly unknown[]): Promise<void> {
  return post("records", { tld, records });
}

export function addTestFunds(address: string): Promise<void> {
  return post("fund", { address });
}

export function skipTime(namespace: string, seconds: number): Promise<void> {
  return post("skip", { namespace, seconds });
}
