import { randomUUID } from "node:crypto";
import { fromJson, toJson } from "../../db/json.ts";
import type { Member } from "../../governance/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Context } from "../context.ts";
import type { Allowance } from "../dashboard/allowance.ts";
import type { IntentHandler, IntentHandlers, IntentKind, Intents, Link } from "./intent.ts";
import type { Signing } from "./signing.ts";
import { ASK_AGAIN, idOf, readToken, signToken } from "./token.ts";

/** An expired link starts nothing, but is kept this long so that a slow multisig's page can still see the outcome. */
const KEPT_MS = 8 * 86_400_000;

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
export function createLinks({ db, now }: Context, handlers: IntentHandlers, options: LinkOptions): Links {
  const expired = () => new Refusal(`This link has expired. ${ASK_AGAIN}`);
  const handlerOf = <Kind extends IntentKind>({ kind }: Link<Kind>): IntentHandler<Kind> => handlers[kind];

  async function open(token: string): Promise<Link<IntentKind>> {
    const { id, expiresAt } = readToken(options.secret, token);
    const body = await db.links.body(id);
    if (body === undefined || idOf(body) !== id) throw expired();
    return { ...fromJson<Link<IntentKind>>(body), id, expiresAt };
  }

  async function unexpired(link: Link<IntentKind>): Promise<number> {
    const expiresAt = Math.max(link.expiresAt, (await handlerOf(link).extendedUntil?.(link)) ?? 0);
    if (expiresAt * 1000 <= now()) throw expired();
    return expiresAt;
  }

  return {
    async issue(kind, intent, member) {
      const expiresAt = Math.floor(now() / 1000) + handlers[kind].lifetimeSeconds;
      const body = toJson({ kind, intent, member, salt: randomUUID() });
      const id = idOf(body);
      await db.links.add(id, member, body, expiresAt * 1000 + KEPT_MS);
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
