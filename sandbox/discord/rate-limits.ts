import { createHash } from "node:crypto";
import { type ApiResponse, type Call, isInteractionRoute } from "./request.ts";

export interface RateLimits {
  /** Requests a second over all routes. Discord's figure is 50. */
  global?: number;
  /** For each route in each channel or guild. Discord does not publish its figures. */
  route?: { limit: number; windowMs: number };
}

/** A 429 with the headers and body that Discord sends. */
export function tooManyRequests(waitMs: number, scope: "user" | "global" | "shared"): ApiResponse {
  const global = scope === "global";
  return {
    status: 429,
    body: { code: 0, message: "You are being rate limited.", retry_after: waitMs / 1000, global },
    headers: {
      "Retry-After": Math.ceil(waitMs / 1000),
      "X-RateLimit-Scope": scope,
      ...(global && { "X-RateLimit-Global": "true" }),
    },
  };
}

/** Returns a function that serves a call if the limits allow it, and adds its bucket's headers. */
export function createLimiter({ global, route }: RateLimits) {
  const windows = new Map<string, { used: number; endsAt: number }>();

  function count(key: string, windowMs: number, now: number) {
    const open = windows.get(key);
    const window = open && open.endsAt > now ? open : { used: 0, endsAt: now + windowMs };
    window.used++;
    windows.set(key, window);
    return window;
  }

  return (call: Call, serve: () => ApiResponse): ApiResponse => {
    if (isInteractionRoute(call)) return serve();
    const now = Date.now();
    if (global) {
      const { used, endsAt } = count("global", 1000, now);
      if (used > global) return tooManyRequests(endsAt - now, "global");
    }
    if (!route) return serve();

    const bucket = createHash("sha256").update(`${call.method} ${call.route}`).digest("hex").slice(0, 32);
    const { used, endsAt } = count(`${bucket} ${call.params.channel ?? call.params.guild}`, route.windowMs, now);
    const response = used > route.limit ? tooManyRequests(endsAt - now, "user") : serve();
    const headers = {
      "X-RateLimit-Bucket": bucket,
      "X-RateLimit-Limit": route.limit,
      "X-RateLimit-Remaining": Math.max(0, route.limit - used),
      "X-RateLimit-Reset": endsAt / 1000,
      "X-RateLimit-Reset-After": (endsAt - now) / 1000,
    };
    return { ...response, headers: { ...headers, ...response.headers } };
  };
}
