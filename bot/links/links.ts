import { randomUUID } from "node:crypto";
import { fromJson, toJson } from "../../db/json.ts";
import type { Member } from "../../governance/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Allowance } from "../dashboard/allowance.ts";
import { SLACK_MS, type SteadyContext } from "../time/steady-clock.ts";
import type { IntentHandler, IntentHandlers, IntentKind, Intents, Link } from "./intent.ts";
import type { Signing } from "./signing.ts";
import { ASK_AGAIN, idOf, readToken, signToken } from "./token.ts";

/** An expired link starts nothing, but is kept this long so that a slow multisig's page can still see the outcome. */
export const LINK_KEPT_MS = 8 * 86_400_000;
const ROUNDING_MS = 5000;

export interface LinkOptions {
  secret: string;
  publicUrl: string;
  allowance: Allowance;
  /** Hears of each wallet that is given something to sign. */
  onStep(link: Link<IntentKind>, account: Address): Promise<void>;
}

/** A link for a member to open. */
export interface IssuedLink {
  url: string;
  expiresAt: number;
}

export interface Links extends Signing {
  issue<Kind extends IntentKind>(kind: Kind, intent: Intents[Kind], member: Member | null): Promise<IssuedLink>;
}

/** Hands out signed links, and passes what their pages ask to the handler for each link's kind. */
export function createLinks({ db, now, steady }: SteadyContext, handlers: IntentHandlers, options: LinkOptions): Links {
  const expired = () => new Refusal(`This link has expired. ${ASK_AGAIN}`);
  const handlerOf = <Kind extends IntentKind>({ kind }: Link<Kind>): IntentHandler<Kind> => handlers[kind];

  /** The token's expiry, unless a step of the wall clock would have the link outlive its time. */
  function expiryOf(link: Link<IntentKind>, keptUntil: number): number {
    const [byWall, bySteady] = [link.expiresAt * 1000 - now(), keptUntil - LINK_KEPT_MS - steady()];
    if (Math.min(byWall, bySteady) > handlerOf(link).lifetimeSeconds * 1000 + SLACK_MS) return 0;
    return byWall - bySteady > ROUNDING_MS ? Math.floor((now() + bySteady) / 1000) : link.expiresAt;
  }

  async function open(token: string): Promise<Link<IntentKind>> {
    const { id, expiresAt } = readToken(options.secret, token);
    const [body, keptUntil] = [await db.links.body(id), await db.links.keptUntil(id)];
    if (body === undefined || keptUntil === undefined || idOf(body) !== id) throw expired();
    const link = { ...fromJson<Link<IntentKind>>(body), id, expiresAt };
    return { ...link, expiresAt: expiryOf(link, keptUntil) };
  }

  async function unexpired(link: Link<IntentKind>): Promise<number> {
    const expiresAt = Math.max(link.expiresAt, (await handlerOf(link).extendedUntil?.(link)) ?? 0);
    if (expiresAt * 1000 <= now()) throw expired();
    return expiresAt;
  }

  return {
    async issue(kind, intent, member) {
      const { lifetimeSeconds } = handlers[kind];
      const expiresAt = Math.floor(now() / 1000) + lifetimeSeconds;
      const body = toJson({ kind, intent, member, salt: randomUUID() });
      const id = idOf(body);
      await db.links.add(id, member, body, steady() + lifetimeSeconds * 1000 + LINK_KEPT_MS);
      return { url: `${options.publicUrl}/s/${signToken(options.secret, { id, expiresAt })}`, expiresAt };
    },

    async view(token) {
      const link = await open(token);
      const expiresAt = await unexpired(link);
      const audience = link.member && { member: link.member.name, server: link.member.serverName };
      return { ...(await handlerOf(link).view(link)), audience, expiresAt };
    },

    async next(token, signer) {
      const link = await open(token);
      await unexpired(link);
      options.allowance("check", link);
      const account = signer.account.toLowerCase();
      const step = await handlerOf(link).next(link, { ...signer, account });
      if ("kind" in step) await options.onStep(link, account);
      return step;
    },

    async progress(token, attempt) {
      const link = await open(token);
      options.allowance("poll", link);
      return handlerOf(link).progress(link, { ...attempt, account: attempt.account.toLowerCase() });
    },
  };
}
