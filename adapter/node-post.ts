import http from "node:http";
import https from "node:https";
import type { Post } from "../sdk/hsd/index.js";

/** Node's own HTTP client, which costs a fraction of `fetch`. It may send twice, so use it only for reads. */
export const postWithNode: Post = (post) =>
  new Promise((resolve, reject) => {
    const { url, body, headers, signal } = post;
    const request = (url.startsWith("https:") ? https : http).request(url, { method: "POST", headers, signal });
    let answered = false;
    request.on("response", (response) => {
      answered = true;
      resolve({ status: response.statusCode ?? 0, chunks: response });
    });
    request.on("error", (error: NodeJS.ErrnoException) => {
      // hsd may close an idle connection just as it is used again.
      if (!answered && request.reusedSocket && error.code === "ECONNRESET") resolve(postWithNode(post));
      else reject(error);
    });
    request.end(body);
  });
