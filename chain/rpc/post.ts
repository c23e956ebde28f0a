import { type ClientRequest, request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";

/** The only redirects after which a POST is still one. */
const REPEATING = [307, 308];
const MOST_REDIRECTS = 5;
/** Some gateways turn away a request that has no user agent. */
const HEADERS = { "content-type": "application/json", accept: "*/*", "accept-encoding": "gzip", "user-agent": "node" };

export interface Posted {
  status: number;
  retryAfter: string | undefined;
  /** `null` if there were more than the limit, once unpacked. */
  bytes: Buffer | null;
}

export interface Posting {
  answer: Promise<Posted>;
  /** Has `answer` fail with this, unless it has come. */
  cancel(reason: Error): void;
}

/**
 * Posts JSON. `fetch` would do, but takes over twice the time for each request and each byte, and loads a second HTTP
 * client. Node's own agent keeps connections open, and heeds `NODE_USE_ENV_PROXY`.
 */
export function postJson(url: URL, credentials: Record<string, string>, body: string, mostBytes: number): Posting {
  const { promise: answer, resolve, reject } = Promise.withResolvers<Posted>();
  let request: ClientRequest | undefined;

  function cancel(reason: Error): void {
    reject(reason);
    request?.destroy();
  }

  function read(response: IncomingMessage): void {
    const head = { status: response.statusCode ?? 0, retryAfter: response.headers["retry-after"] };
    const isPacked = /gzip/i.test(response.headers["content-encoding"] ?? "");
    const stream = isPacked ? pipeline(response, createGunzip(), () => {}) : response;
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on("error", cancel);
    stream.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= mostBytes) return void chunks.push(chunk);
      resolve({ ...head, bytes: null });
      stream.destroy();
    });
    stream.on("end", () => resolve({ ...head, bytes: Buffer.concat(chunks.splice(0)) }));
  }

  function send(to: URL, redirects: number): void {
    const headers = { ...HEADERS, ...(to.origin === url.origin && credentials) };
    request = (to.protocol === "https:" ? httpsRequest : httpRequest)(to, { method: "POST", headers }, (response) => {
      const { location } = response.headers;
      const next = location && REPEATING.includes(response.statusCode ?? 0) ? URL.parse(location, to.href) : null;
      if (!next || !/^https?:$/.test(next.protocol) || redirects === MOST_REDIRECTS) return read(response);
      response.destroy();
      send(next, redirects + 1);
    });
    request.on("error", cancel).end(body);
  }

  send(url, 0);
  return { answer, cancel };
}
