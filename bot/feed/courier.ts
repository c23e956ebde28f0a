import { type Client, type REST, RESTEvents, type ResponseLike, Routes } from "discord.js";
import type { Post } from "../../governance/posts/post.ts";
import type { Context } from "../runtime/context.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { fromDiscord, isRefused } from "../runtime/discord/failure.ts";

/** An older reading of Discord's clock is still safe, but leaves more history to search. */
const READING_KEPT_MS = 3_600_000;

/** The feed's way to Discord. */
export interface Courier {
  client: Client<true>;
  rest: Pick<REST, "get" | "post" | "patch">;
  /** The names that threads were last seen or made to have. discord.js's cache keeps no thread for long. */
  threadNames: Map<string, string>;
  /** A time that Discord's own clock has reached. This machine's may be far from it, and may step. */
  discordTime(): Promise<number>;
  /** For how many milliseconds this process has known that a post's latest send is unconfirmed. */
  unconfirmedFor(post: Post): number;
  forgetUnconfirmed(post: Post): void;
}

export function createCourier({ now, uptime }: Context, { client, rest }: Discord): Courier {
  let heard: { time: number; at: number } | null = null;
  const noticedSends = new Map<number, { latest: number | undefined; noticed: number }>();

  function listen(_request: unknown, { headers }: ResponseLike): void {
    const time = Date.parse(headers.get("date") ?? "");
    if (!Number.isNaN(time)) heard = { time, at: uptime() };
  }
  for (const source of [rest, client.rest]) source.on(RESTEvents.Response, listen);

  return {
    client,
    rest: {
      get: (route, options) => fromDiscord(rest.get(route, options)),
      post: (route, options) => fromDiscord(rest.post(route, options)),
      patch: (route, options) => fromDiscord(rest.patch(route, options)),
    },
    threadNames: new Map(),

    async discordTime() {
      if (!heard || uptime() - heard.at > READING_KEPT_MS) {
        // A refusal is dated too. Behind a proxy that dates nothing, there is only this machine's clock.
        await fromDiscord(rest.get(Routes.user())).catch((error: unknown) => {
          if (!isRefused(error)) throw error;
        });
      }
      return heard?.time ?? now();
    },

    unconfirmedFor({ id, unconfirmed }) {
      const known = noticedSends.get(id);
      if (known && known.latest === unconfirmed?.latest) return uptime() - known.noticed;
      noticedSends.set(id, { latest: unconfirmed?.latest, noticed: uptime() });
      return 0;
    },
    forgetUnconfirmed: ({ id }) => void noticedSends.delete(id),
  };
}
