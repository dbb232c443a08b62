// The baseline: an express handler that makes one getnameresource call and verifies nothing.
import { Agent, request } from "node:http";
import { json } from "node:stream/consumers";
import express from "express";

const { HSD_URL = "", EA_PORT } = process.env;
// node:http with kept connections, since fetch would make the baseline slower than it need be.
const agent = new Agent({ keepAlive: true });

function getNameResource(name: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    request(HSD_URL, { method: "POST", agent }, (reply) => resolve(json(reply)))
      .on("error", reject)
      .end(JSON.stringify({ method: "getnameresource", params: [name] }));
  });
}

const app = express();
app.get("/ready", (_request, response) => response.end());
app.post("/", express.json(), async ({ body }, response) => {
  const { result } = (await getNameResource(body.data.tld)) as { result: unknown };
  response.json({ jobRunID: "1", statusCode: 200, data: result });
});
app.listen(Number(EA_PORT), "127.0.0.1").keepAliveTimeout = 0;
