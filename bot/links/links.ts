import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { fromJson, toJson } from "../../db/json.ts";
import type { Member } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Progress } from "../../governance/signing/signing.ts";
import { paragraph } from "../../governance/text/format.ts";
import { SLACK_MS, type SteadyContext } from "../runtime/steady-clock.ts";
import type { Allowance } from "../visitors/allowance.ts";
import type { IntentHandler, IntentHandlers, IntentKind, Intents, Link } from "./intent.ts";
import { rewordedForVisitors } from "./reword.ts";
import { sendingsOf } from "./sendings.ts";
import { Over, type Signing } from "./signing.ts";
import { ASK_AGAIN, GET_ANOTHER, idOf, readToken, signToken } from "./token.ts";
import { waysBack } from "./ways-back.ts";

/** An expired link starts nothing, but is kept this long so that a slow multisig's page can still see the outcome. */
export const LINK_KEPT_MS = 8 * 86_400_000;
const ROUNDING_MS = 5000;
/** A page opens after this long even if the node has not said what came of the link. */
const PATIENCE_MS = 2000;
const EXPIRED = `This link has expired. ${ASK_AGAIN}`;

export interface LinkOptions {
  secret: string;
  publicUrl: string;
  allowance: Allowance;
  /** Hears of each account that is given something to sign. A page that only shows a step gives nothing. */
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
export function createLinks(context: SteadyContext, handlers: IntentHandlers, options: LinkOptions): Links {
  const { db, now, steady } = context;
  const expired = (more?: Partial<Progress>) => new Over("Expired", EXPIRED, more);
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
    if (body === undefined || keptUntil === undefined || idOf(body) !== id)
      throw new Over("Expired", `This link has expired. ${GET_ANOTHER}`);
    const link = { ...fromJson<Link<IntentKind>>(body), id, expiresAt };
    return { ...link, expiresAt: expiryOf(link, keptUntil) };
  }

  /** `null` once it has passed. */
  async function lastsUntil(link: Link<IntentKind>): Promise<number | null> {
    const expiresAt = Math.max(link.expiresAt, (await handlerOf(link).extendedUntil?.(link)) ?? 0);
    return expiresAt * 1000 > now() ? expiresAt : null;
  }

  const sendings = (link: Link<IntentKind>) => sendingsOf(context, link, handlerOf(link));

  async function useOf(link: Link<IntentKind>, hasExpired: boolean) {
    if ((await db.sendings.of(link.id)).length === 0) return null;
    const asked = async () => {
      options.allowance("poll", link);
      return sendings(link).use(true, hasExpired);
    };
    const fresh = await Promise.race([
      asked().catch(() => undefined),
      setTimeout(PATIENCE_MS, undefined, { ref: false }),
    ]);
    return fresh === undefined ? sendings(link).use(false, hasExpired) : fresh;
  }

  /** What was done with a link comes before why nothing more can be. */
  async function outcomeOf(
    link: Link<IntentKind>,
    hasExpired: boolean,
    closed?: Progress,
  ): Promise<Progress | undefined> {
    const use = await useOf(link, hasExpired);
    if (use?.isDone) {
      const message = paragraph(`This link was used to ${use.deed}.`, handlerOf(link).again ?? null);
      return { state: "confirmed", message, over: closed ? "link" : "account" };
    }
    if (!use || closed) return closed;
    const message = `This link gave a wallet a request to ${use.deed}, which Gavel has not seen carried out. Look in your wallet or Safe before you get a new link, or it could be done twice.`;
    return { state: "failed", title: "Not seen yet", message };
  }

  const links: Links = {
    async fill(token, vote) {
      const link = await open(token);
      if ((await lastsUntil(link)) === null) throw expired();
      options.allowance("check", link);
      const intent = await handlerOf(link).fill?.(link, vote);
      if (!intent) throw new Refusal(`This link has no ballot to fill in. ${ASK_AGAIN}`);
      return links.issue("vote", intent, link.member);
    },

    async issue(kind, intent, member) {
      const { lifetimeSeconds } = handlers[kind];
      const expiresAt = Math.floor(now() / 1000) + lifetimeSeconds;
      const body = toJson({ kind, intent, member, isTracked: true, salt: randomUUID() });
      const id = idOf(body);
      await db.links.add(id, member, body, steady() + lifetimeSeconds * 1000 + LINK_KEPT_MS);
      const url = `${options.publicUrl}/s/${signToken(options.secret, { id, expiresAt })}`;
      return { url, expiresAt: (await lastsUntil({ id, kind, intent, member, expiresAt })) ?? expiresAt };
    },

    async view(token) {
      const link = await open(token);
      const expiresAt = await lastsUntil(link);
      const { about, ...view } = await handlerOf(link).view(link);
      const outcome = await outcomeOf(link, expiresAt === null, view.outcome);
      const back = await waysBack(context, link.member, about);
      if (expiresAt === null) throw expired({ ...(outcome && { title: undefined, ...outcome }), over: "link", back });
      const audience = link.member && { member: link.member.name, server: link.member.serverName };
      return { ...view, audience, expiresAt, back, outcome };
    },

    async next(token, signer) {
      const link = await open(token);
      const hasExpired = (await lastsUntil(link)) === null;
      options.allowance("poll", link);
      const account = signer.account.toLowerCase();
      // What was sent is followed past the link's end.
      const step = await sendings(link).next({ ...signer, account }, () => {
        if (hasExpired) throw expired();
        options.allowance("check", link);
      });
      if ("kind" in step && (signer.take || !signer.turn)) await options.onStep(link, account);
      return step;
    },

    async progress(token, attempt) {
      const link = await open(token);
      options.allowance("poll", link);
      const account = attempt.account.toLowerCase();
      return sendings(link).progress({ ...attempt, account }, () => options.allowance("check", link));
    },

    async release(token, release) {
      await sendings(await open(token)).release({ ...release, account: release.account.toLowerCase() });
    },
  };
  const isVisitors = (token: string) =>
    open(token).then(
      ({ member }) => member === null,
      () => false,
    );
  return { ...links, ...rewordedForVisitors(links, isVisitors) };
}
