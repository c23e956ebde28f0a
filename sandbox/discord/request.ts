import type { IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { refuse } from "./errors.ts";
import type { Upload } from "./world.ts";

export const MAX_FILE_BYTES = 10 * 2 ** 20;
const MAX_REQUEST_BYTES = 25 * 2 ** 20;

/** A request of the bot's, as fault predicates and the log see it. */
export interface ApiRequest {
  method: string;
  /** Decoded, without `/api/v10`: `/channels/123/messages`. */
  path: string;
  /** The pattern that served it, such as `/channels/:channel/messages`. Empty if none did. */
  route: string;
  query: Record<string, string>;
  /** The JSON body, or the `payload_json` of an upload. */
  body?: unknown;
  /** When it arrived, in Unix milliseconds. */
  at: number;
}

/** What a route answers, before any fault. */
export interface ApiResponse {
  status: number;
  body?: unknown;
  headers?: Record<string, string | number>;
}

/** What a route is given. */
export interface Call extends ApiRequest {
  params: Record<string, string | undefined>;
  files: Upload[];
}

/** Handlers by `METHOD /pattern`. */
export type Routes = Record<string, (call: Call) => ApiResponse>;

export const ok = (body: unknown, status = 200): ApiResponse => ({ status, body });
export const NO_CONTENT: ApiResponse = { status: 204 };

/** Reads a JSON or multipart body within Discord's size limits. */
export async function readBody(request: IncomingMessage): Promise<{ body?: unknown; files: Upload[] }> {
  const bytes = await buffer(request);
  const type = request.headers["content-type"] ?? "";
  if (bytes.length > MAX_REQUEST_BYTES) refuse("tooLarge");
  if (bytes.length === 0) return { files: [] };
  if (!type.startsWith("multipart/form-data")) return { body: parseJson(String(bytes)), files: [] };

  const form = await new Response(bytes, { headers: { "content-type": type } })
    .formData()
    .catch(() => refuse("invalidForm"));
  const parts = [...form.values()].filter((part) => typeof part !== "string");
  if (parts.length > 10) refuse("invalidForm");
  if (parts.some(({ size }) => size > MAX_FILE_BYTES)) refuse("tooLarge");
  const files = parts.map(async (part) => ({ name: part.name, contentType: part.type, data: await part.bytes() }));
  return { body: parseJson(String(form.get("payload_json") ?? "{}")), files: await Promise.all(files) };
}

/** Half of a surrogate pair, as a careless cut leaves behind, makes the whole body invalid. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text, (_, value) =>
      typeof value === "string" && !value.isWellFormed() ? refuse("invalidJson") : value,
    );
  } catch {
    return refuse("invalidJson");
  }
}

/** Whether a route is authorised by an interaction's token. These need no bot token and have no rate limit. */
export const isInteractionRoute = ({ route }: ApiRequest) => /^\/(interactions|webhooks)\//.test(route);
