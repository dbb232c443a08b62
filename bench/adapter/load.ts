import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";

export const CONNECTIONS = 64;

/** Posts every body once over kept connections, and returns replies a second. Each reply must hold `expected`. */
export async function postAll(url: string, bodies: string[], expected: string): Promise<number> {
  const agent = new Agent({ keepAlive: true });
  const options = { method: "POST", agent, headers: { "content-type": "application/json" } };
  const queue = bodies.values();

  async function work(): Promise<void> {
    for (const body of queue) {
      const reply = await new Promise<string>((resolve, reject) => {
        request(url, options, (response) => resolve(text(response)))
          .on("error", reject)
          .end(body);
      });
      if (!reply.includes(expected)) throw new Error(`${body} got ${reply}`);
    }
  }

  const started = performance.now();
  await Promise.all(Array.from({ length: CONNECTIONS }, work)).finally(() => agent.destroy());
  return bodies.length / ((performance.now() - started) / 1000);
}
