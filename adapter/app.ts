import express, { type Express, type NextFunction, type Request, type RequestHandler, type Response } from "express";
import { quote } from "../core/claim/quote.js";
import type { Question } from "../core/index.js";
import type { VerdictData } from "../sdk/adapter/index.js";
import { allowOrigins, requireToken } from "./access.js";
import type { AsyncBridge } from "./async-bridge.js";
import { answerBatch, BATCH_TIMEOUT_MS } from "./batch.js";
import { RequestError } from "./errors.js";
import { Gate, withDeadline } from "./limits.js";
import { answerLookup, fieldsInPath, LOOKUP_BY_GET, readLookup } from "./lookup.js";
import type { AppParts } from "./parts.js";
import { type ErrorReply, errorReply, jobRunId, sendJson, verdictReply } from "./replies.js";
import { readAbove, readBody, readBridgeQuestion, readProofQuery, readQuestion, readRootQuery } from "./requests.js";

const ROUTES =
  "POST /, POST /batch, GET /check, GET /proof, GET /signed-root, GET /lookup/{sender}/{data}, POST /lookup, " +
  "GET /ready and GET /health";

export function createApp(
  { settings, verdicts, signedRoots, metrics, logger }: AppParts,
  asyncBridge?: AsyncBridge,
): Express {
  const gate = new Gate(settings.EA_MAX_IN_FLIGHT, "requests");
  metrics.watch(gate, verdicts);

  function limited<Result>(work: () => Promise<Result>, ms = settings.EA_TIMEOUT_MS): Promise<Result> {
    return gate.run(() => withDeadline(work(), ms));
  }

  async function answer(question: Required<Question>, ms?: number): Promise<VerdictData> {
    const data = await limited(() => verdicts.verdict(question), ms);
    metrics.verdicts.inc({ reason: data.reason });
    // With the spread first, Node 20 makes a hidden class for each call, and only a full collection frees those.
    logger.debug({ reason: data.reason, height: data.height, ...question }, "verdict");
    return data;
  }

  function logError(request: Request, error: Error): ErrorReply {
    const reply = errorReply(jobRunId(request.body), error);
    if (reply.statusCode === 500) logger.error({ err: error }, "request failed");
    // A flood must not also flood the log: refusals are counted in the metrics.
    else logger[reply.statusCode < 500 || error.name === "OverloadedError" ? "debug" : "warn"](reply, "no answer");
    return reply;
  }

  function sendError(request: Request, response: Response, error: Error): void {
    const reply = logError(request, error);
    if (reply.statusCode === 503) response.setHeader("retry-after", "1");
    // EIP-3668's clients show only a `message` at the top.
    const forWallets = request.path.startsWith("/lookup") && { message: reply.error.message };
    sendJson(response, reply.statusCode, { ...reply, ...forWallets });
  }

  /** Sends what `respond` returns as JSON, or its error. */
  function route(name: string, respond: (request: Request) => Promise<unknown>): RequestHandler {
    return async (request, response) => {
      const started = performance.now();
      try {
        sendJson(response, 200, await respond(request));
      } catch (error) {
        sendError(request, response, error as Error);
      }
      metrics.requests.observe({ route: name, code: response.statusCode }, (performance.now() - started) / 1000);
    };
  }

  async function bridge(request: Request): Promise<unknown> {
    request.body = await readBody(request);
    const [id, question, { responseURL }] = [jobRunId(request.body), readBridgeQuestion(request.body), request.body];
    // A node also takes a verdict at once from a bridge that it called as async.
    if (asyncBridge && responseURL)
      return limited(() => asyncBridge.accept(id, question, responseURL, readAbove(request.body)));
    return verdictReply(id, await answer(question));
  }

  async function batch(request: Request): Promise<unknown> {
    const ms = Math.min(settings.EA_TIMEOUT_MS, BATCH_TIMEOUT_MS);
    return answerBatch(
      await readBody(request),
      (question) => answer(question, ms),
      (error) => logError(request, error),
    );
  }

  async function proof(request: Request): Promise<unknown> {
    const { tld, at } = readProofQuery(request.query);
    return limited(() => verdicts.proof(tld, at));
  }

  async function signedRoot(request: Request): Promise<unknown> {
    const query = readRootQuery(request.query);
    return limited(() => signedRoots.gather(query));
  }

  async function check(request: Request): Promise<unknown> {
    const question = readQuestion(request.query);
    return limited(() => verdicts.check(question));
  }

  async function lookup(request: Request): Promise<unknown> {
    const asked = readLookup(request.method === "POST" ? await readBody(request) : fieldsInPath(request.path));
    return limited(() => answerLookup(asked, { verdicts, signedRoots }));
  }

  const ready = (): Promise<unknown> => limited(() => verdicts.ready());

  const app = express().disable("x-powered-by");
  const guards = settings.EA_AUTH_TOKEN ? [requireToken(settings.EA_AUTH_TOKEN)] : [];
  // Any dapp's page may resolve a name, and a proof is public.
  app.use("/lookup", allowOrigins(["*"]));
  if (settings.EA_CORS_ORIGINS.length > 0) app.use(allowOrigins(settings.EA_CORS_ORIGINS));
  app.post("/", ...guards, route("verdict", bridge));
  app.post("/batch", ...guards, route("batch", batch));
  app.get("/check", ...guards, route("check", check));
  app.get("/proof", ...guards, route("proof", proof));
  app.get("/signed-root", ...guards, route("signed-root", signedRoot));
  app.get(LOOKUP_BY_GET, ...guards, route("lookup", lookup));
  app.post("/lookup", ...guards, route("lookup", lookup));
  app.get("/ready", route("ready", ready));
  app.get("/health", (_request, response) => sendJson(response, 200, { alive: true }));
  app.use(({ method, path }: Request) => {
    throw new RequestError(`There is no ${method} ${quote(path)}. The routes are ${ROUTES}.`, 404);
  });
  app.use((error: Error, request: Request, response: Response, _next: NextFunction) => {
    sendError(request, response, error);
  });
  return app;
}
