import type { Exchange } from "../../sandbox/discord/rest.ts";
import type { Site } from "./gavel.ts";

const MESSAGES = "/channels/:channel/messages";

export type Kind = "card" | "note" | "edit" | "throttled";

/** A request of the feed's, at the moment that the stand-in had all of it. */
export interface Received {
  kind: Kind;
  at: number;
  text: string;
}

function kindOf({ method, route, status, body }: Exchange): Kind | null {
  if (status === 429) return "throttled";
  if (status !== 200 || !route.startsWith(MESSAGES)) return null;
  if (method !== "POST") return method === "PATCH" ? "edit" : null;
  return "embeds" in Object(body) ? "card" : "note";
}

/** The number of the proposal, if this request posts its card. */
export function cardNumber({ method, body }: Exchange): bigint | null {
  const digits = method === "POST" && /"title":"#(\d+) /.exec(JSON.stringify(body))?.[1];
  return digits ? BigInt(digits) : null;
}

/** A list that grows with each message that Gavel sends to a channel or edits there. */
export function recordFeed({ discord }: Site): Received[] {
  const received: Received[] = [];
  discord.onRequest((exchange) => {
    const kind = kindOf(exchange);
    if (kind) received.push({ kind, at: performance.now(), text: JSON.stringify(exchange.body) });
  });
  return received;
}

export const ofKind = (received: Received[], wanted: Kind) => received.filter(({ kind }) => kind === wanted);
