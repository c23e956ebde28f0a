import { randomUUID } from "node:crypto";
import { DRAFT_DAYS } from "../../db/stores/drafts.ts";
import type { Dao, Member } from "../../governance/daos/dao.ts";
import { formatPower } from "../../governance/daos/dao.ts";
import { electedAccounts } from "../../governance/polls/elected.ts";
import type { DraftKind } from "../../governance/proposals/draft.ts";
import { type Draft, descriptionOf } from "../../governance/proposals/draft.ts";
import { outcomeWords } from "../../governance/proposals/outcome.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { labelOf, powerCast } from "../../governance/proposals/proposal.ts";
import { isPassedCheck } from "../../governance/proposals/stages.ts";
import { Refusal } from "../../governance/refusal.ts";
import { cut } from "../../governance/text/cut.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import { plural } from "../../governance/text/format.ts";
import { chooseFollow } from "../daos/choose.ts";
import { placeInDiscord } from "../links/ways-back.ts";
import { abilityOf, type BotContext } from "../sources/source.ts";
import { partnerOf } from "../sources/stages.ts";
import { checkSize } from "./attachment.ts";

/** What a form's field holds. */
const MAX_TEXT = 4000;
const MAX_TITLE = 200;

/** Which of two paired DAOs a draft is for. */
export const stageOf = ({ kind }: Pick<Draft, "kind">) => (kind === "snapshot" ? "check" : "binding");

/** A poll is not public, so whoever reads of it on the chain is told its result. */
function pollCitation(poll: Proposal, card: string | null): string {
  const turnout = `${plural(poll.status.turnout?.votes ?? 0, "ballot")}, with ${formatPower(poll.dao, powerCast(poll.status))}`;
  return `This follows poll ${poll.ref} on Discord${card ? `: ${card}` : "."}\n\n${outcomeWords(poll)}. Turnout: ${turnout}.`;
}

/** A check's text, split between what can be edited and what follows it unchanged. */
function wordsFrom(check: Proposal, card: string | null): Pick<Draft, "title" | "text" | "sequel"> {
  const body = descriptionText(check.description).replace(/^.*\n*/, "");
  const gap = body.lastIndexOf("\n\n", MAX_TEXT);
  const end = body.length <= MAX_TEXT ? body.length : Math.max(gap, 0);
  const { url, discussion } = check.listing ?? {};
  const sequel = [
    body.slice(end).trim(),
    url && `Temperature check: ${url}`,
    check.ballot.poll && pollCitation(check, card),
    discussion && `Discussion: ${discussion}`,
  ];
  return { title: cut(check.title, MAX_TITLE), text: body.slice(0, end), sequel: sequel.filter(Boolean).join("\n\n") };
}

/** Keeps what members type. It never asks the chain, so a form can follow at once. */
export function createDrafts(context: BotContext) {
  const { db, now } = context;

  async function saved(member: Member, draft: Draft): Promise<Draft> {
    await db.drafts.save(member, draft, now());
    return draft;
  }

  async function bindingDaoOf({ guildId }: Member, check: Proposal): Promise<Dao> {
    if (!isPassedCheck(check)) throw new Refusal(`${labelOf(check)} is no temperature check that has passed.`);
    const dao = await db.daos.get((await partnerOf(context, check.dao, guildId)) ?? 0);
    if (!dao) throw new Refusal(`This ${check.dao.noun} is no longer paired with a governor here. Ask a moderator.`);
    return dao;
  }

  return {
    /** A new draft. It takes the words of the member's last of its kind, unless those have been submitted. */
    async start(member: Member, typed: Pick<Draft, "kind" | "dao" | "options" | "file">): Promise<Draft> {
      const { dao } = await chooseFollow(context, member.guildId, typed.dao, stageOf(typed));
      if (typed.file) checkSize(typed.file);
      abilityOf(context, dao, "proposing").checkDraft(dao, typed);

      const { ref } = dao;
      const last = await db.drafts.latest(member, typed.kind);
      const unsent = last?.dao === ref && (await db.drafts.submittedAs(dao.id, descriptionOf(last))).length === 0;
      const { title, text, sequel } = unsent ? last : { title: "", text: "", sequel: undefined };
      return saved(member, { ...typed, id: randomUUID(), dao: ref, title, text, ...(sequel && { sequel }) });
    },

    /** The DAO in which a temperature check that has passed can be made binding. */
    bindingDaoOf,

    /** A new draft with the words of such a check. */
    async startFrom(member: Member, check: Proposal, kind: DraftKind): Promise<Draft> {
      const dao = await bindingDaoOf(member, check);
      const options: Draft["options"] =
        kind === "member" ? { action: "add", accounts: electedAccounts(check).join(" "), elected: "yes" } : {};
      const words = wordsFrom(check, await placeInDiscord(context, member.guildId, check));
      return saved(member, { id: randomUUID(), kind, dao: dao.ref, options, file: null, ...words });
    },

    async get(member: Member, id: string): Promise<Draft> {
      const draft = await db.drafts.get(member, id);
      if (draft) return draft;
      throw new Refusal(`That draft is gone: one is kept for ${DRAFT_DAYS} days. Start again with /propose.`);
    },

    /** Takes in a form's fields before any is checked. If the draft was deleted meanwhile, they start a new one. */
    async revise(member: Member, { id, kind }: Pick<Draft, "id" | "kind">, fields: Record<string, string>) {
      const blank = { id: randomUUID(), kind, dao: "", title: "", text: "", options: {}, file: null };
      const draft: Draft = (await db.drafts.get(member, id)) ?? blank;
      const { title = draft.title, text = draft.text, ...options } = fields;
      // With neither its title nor its text, it no longer follows from a temperature check.
      const { sequel, ...rest } = draft;
      const follows = sequel && (title === draft.title || text === draft.text);
      return saved(member, {
        ...rest,
        ...(follows && { sequel }),
        title,
        text,
        options: { ...draft.options, ...options },
      });
    },
  };
}
