import { createHash, timingSafeEqual } from "node:crypto";
import type { RequestHandler } from "express";
import { RequestError } from "./errors.js";

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

export function requireToken(token: string): RequestHandler {
  const expected = digest(token);
  return (request, response, next) => {
    const given = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1] ?? "";
    if (timingSafeEqual(digest(given), expected)) return next();
    response.setHeader("www-authenticate", "Bearer");
    next(new RequestError("The adapter needs its token, as the header Authorization: Bearer <token>.", 401));
  };
}

/** Lets pages from these origins, or from any if one is `*`, read the adapter's replies. */
export function allowOrigins(origins: readonly string[]): RequestHandler {
  const any = origins.includes("*");
  return (request, response, next) => {
    const { origin } = request.headers;
    response.setHeader("vary", "Origin");
    if (origin === undefined || !(any || origins.includes(origin))) return next();
    response.setHeader("access-control-allow-origin", any ? "*" : origin);
    if (request.method !== "OPTIONS") return next();
    response.writeHead(204, {
      "access-control-allow-methods": "GET, POST",
      "access-control-allow-headers": "authorization, content-type",
      "access-control-max-age": "600",
    });
    response.end();
  };
}
