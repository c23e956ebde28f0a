import { unescape as percentDecode } from "node:querystring";

/** A reply past this size is dropped unread, which bounds the memory that one request can take. */
export const MAX_REPLY_BYTES = 24 * 1024 * 1024;

/** What came back for one request. `body` is `undefined` where it was not JSON. */
export interface Reply {
  body: unknown;
  /** 200 over a WebSocket. */
  status: number;
  retryAfterMs: number | null;
}

export interface Listener {
  onNotice(result: unknown): void;
  /** The socket was lost, and the subscription with it. */
  onEnd(): void;
}

/** One way of reaching one URL. It knows nothing of retries, and rejects only with a `Fault`. */
export interface Transport {
  send(method: string, params: unknown[]): Promise<Reply>;
  /** Hears a subscription that was just made. Returns the way to stop, which says if it was still open. */
  listen?(subscription: string, listener: Listener): () => boolean;
  close(): void;
}

/** The URL without its `user:password`, and the header that carries those instead. */
export function splitCredentials(url: URL): { href: string; headers: Record<string, string> } {
  const bare = new URL(url);
  bare.username = "";
  bare.password = "";
  bare.hash = "";
  if (!url.username && !url.password) return { href: bare.href, headers: {} };
  const pair = `${percentDecode(url.username)}:${percentDecode(url.password)}`;
  return { href: bare.href, headers: { authorization: `Basic ${Buffer.from(pair).toString("base64")}` } };
}

/** `undefined` for anything that is not JSON, such as a gateway's error page. */
export function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

/** A field of a value that a node sent, which may be anything. */
export function field(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>)[name] : undefined;
}
