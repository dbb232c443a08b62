import type { ServerResponse } from "node:http";
import type { VerdictData } from "../sdk/adapter/index.js";
import { statusCodeOf } from "./errors.js";
import type { Fields } from "./requests.js";

export type JobRunId = string | number;

export interface VerdictReply {
  jobRunID: JobRunId;
  statusCode: 200;
  result: string;
  data: VerdictData;
}

export interface ErrorReply {
  jobRunID: JobRunId;
  status: "errored";
  statusCode: number;
  error: { name: string; message: string };
}

/** The request's `id`, or `"1"`, which is what Chainlink's own adapters fall back to. */
export function jobRunId(body: Fields | undefined): JobRunId {
  return typeof body?.id === "string" || typeof body?.id === "number" ? body.id : "1";
}

export function verdictReply(jobRunID: JobRunId, data: VerdictData): VerdictReply {
  return { jobRunID, statusCode: 200, result: data.result, data };
}

export function errorReply(jobRunID: JobRunId, error: Error): ErrorReply {
  const statusCode = statusCodeOf(error);
  // A bug's message could hold anything, so only the log gets it.
  const { name, message } = statusCode === 500 ? { name: "InternalError", message: "See the adapter's log." } : error;
  return { jobRunID, status: "errored", statusCode, error: { name, message } };
}

export function sendJson(response: ServerResponse, statusCode: number, body: unknown): void {
  const json = JSON.stringify(body);
  response.writeHead(statusCode, {
    "content-type": "application/json; charset=utf-8",
    "content-length": Buffer.byteLength(json),
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
  });
  response.end(json);
}
