import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { DRAFT_DAYS } from "../../db/stores/drafts.ts";
import type { Dao, Member } from "../../governance/daos/dao.ts";
import { formatPower } from "../../governance/daos/dao.ts";
import { electedAccounts } from "../../governance/polls/elected.ts";
import type { DraftKind } from "../../governance/proposals/draft.ts";
import {
  checkLength,
  type Draft,
  descriptionOf,
  MAX_TITLE,
  splitTitle,
  withParts,
} from "../../governance/proposals/draft.ts";
import type { Field } from "../../governance/proposals/kinds.ts";
import { KINDS, PARAGRAPH } from "../../governance/proposals/kinds.ts";
import { outcomeWords } from "../../governance/proposals/outcome.ts";
import { splitPayments } from "../../governance/proposals/payment-notes.ts";
import type { KnownProposal, Proposal } from "../../governance/proposals/proposal.ts";
import { isTakenDown, labelOf, powerCast, textOf } from "../../governance/proposals/proposal.ts";
import { isPassedCheck } from "../../governance/proposals/stages.ts";
import { Busy, Refusal, Unavailable } from "../../governance/refusal.ts";
import { cut } from "../../governance/text/cut.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import { plural } from "../../governance/text/format.ts";
import { chooseFollow } from "../daos/choose.ts";
import { placeInDiscord } from "../links/ways-back.ts";
import { abilityOf, type BotContext } from "../sources/source.ts";
import { partnerOf } from "../sources/stages.ts";
import { checkSize } from "./attachment.ts";

/** A form has to open within three seconds, so a source that takes longer is asked again at the preview. */
const PATIENCE_MS = 1500;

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
  const gap = body.lastIndexOf("\n\n", PARAGRAPH);
  const end = body.length <= PARAGRAPH ? body.length : Math.max(gap, 0);
  const { url, discussion } = check.listing ?? {};
  const sequel = [
    body.slice(end).trim(),
    url && `Temperature check: ${url}`,
    check.ballot.poll && pollCitation(check, card),
    discussion && `Discussion: ${discussion}`,
  ];
  return { title: cut(check.title, MAX_TITLE), text: body.slice(0, end), sequel: sequel.filter(Boolean).join("\n\n") };
}

/** Whether a command says nothing that the last draft does not, and no more than Discord made its member type. */
function addsNothing(typed: Typed, last: Draft): boolean {
  const isSame = ({ name, required }: Field) => (typed.options[name] ?? "") === (required ? last.options[name] : "");
  return !typed.file && KINDS[typed.kind].fields.every(isSame);
}

export type Typed = Pick<Draft, "kind" | "dao" | "options" | "file">;

/** Keeps what members type. It never waits long for a source, so a form can follow. */
export function createDrafts(context: BotContext) {
  const { db, now } = context;

  async function saved(member: Member, draft: Draft): Promise<Draft> {
    const stamped = { ...draft, stamp: randomUUID() };
    await db.drafts.save(member, stamped, now());
    return stamped;
  }

  /** Refuses what a DAO cannot do. A source that is slow or down refuses nothing. */
  async function checkAbility({ guildId }: Member, dao: Dao, typed: Pick<Draft, "kind" | "options">): Promise<void> {
    const proposing = abilityOf(context, dao, "proposing");
    proposing.checkDraft(dao, typed);
    const asking = proposing.checkAbility(context, dao, typed, guildId).catch((error: unknown) => {
      if (error instanceof Refusal && !(error instanceof Unavailable || error instanceof Busy)) throw error;
    });
    await Promise.race([asking, sleep(PATIENCE_MS, undefined, { ref: false })]);
  }

  async function submittedAs(dao: Dao, draft: Draft): Promise<KnownProposal | undefined> {
    return (await db.drafts.submittedAs(dao.id, descriptionOf(draft)))[0];
  }

  /** Those in which something is written, and that can still be submitted. Newest first. */
  async function unsent(member: Member): Promise<Draft[]> {
    const follows = await db.follows.inServer(member.guildId);
    const open: Draft[] = [];
    for (const draft of await db.drafts.of(member)) {
      const dao = follows.find((follow) => follow.dao.ref === draft.dao)?.dao;
      if (dao && (draft.title || draft.text || draft.parts) && !(await submittedAs(dao, draft))) open.push(draft);
    }
    return open;
  }

  function blank(dao: Dao): Draft {
    const kind = abilityOf(context, dao, "proposing").signed ? "snapshot" : "signal";
    return { id: randomUUID(), kind, dao: dao.ref, title: "", text: "", options: {}, file: null };
  }

  async function bindingDaoOf({ guildId }: Member, check: Proposal): Promise<Dao> {
    if (!isPassedCheck(check)) throw new Refusal(`${labelOf(check)} is no temperature check that has passed.`);
    const dao = await db.daos.get((await partnerOf(context, check.dao, guildId)) ?? 0);
    if (!dao) throw new Refusal(`This ${check.dao.noun} is no longer paired with a governor here. Ask a moderator.`);
    return dao;
  }

  return {
    checkAbility,
    submittedAs,
    unsent,

    /** A new draft. It goes on from the member's last of its kind, unless that is submitted or too long for a form. */
    async start(member: Member, typed: Typed): Promise<Draft> {
      const { dao } = await chooseFollow(context, member.guildId, typed.dao, stageOf(typed));
      if (typed.file) checkSize(typed.file);
      await checkAbility(member, dao, typed);
      const fresh = { ...blank(dao), ...typed, dao: dao.ref };
      const last = await db.drafts.latest(member, typed.kind);
      if (last?.dao !== dao.ref || last.text.length > PARAGRAPH || (await submittedAs(dao, last)))
        return saved(member, fresh);
      const { title, text, sequel, options, file } = last;
      // Old options are never mixed with new: a token that was left over would change what an amount means.
      return saved(member, {
        ...fresh,
        title,
        text,
        ...(sequel && { sequel }),
        ...(title && addsNothing(typed, last) && { options, file }),
      });
    },

    /** The draft that the member worked on last, of whatever kind, or else a new one. */
    async resume(member: Member, typedDao: string, isNew: boolean): Promise<Draft> {
      const open = isNew ? [] : await unsent(member);
      const { dao } = await chooseFollow(context, member.guildId, typedDao || (open[0]?.dao ?? ""));
      return open.find((draft) => draft.dao === dao.ref) ?? saved(member, blank(dao));
    },

    /** A new draft that says and does what a proposal does. */
    async copy(member: Member, proposal: Proposal): Promise<Draft> {
      if (isTakenDown(proposal)) throw new Refusal(`${labelOf(proposal)} has been taken down, and its text with it.`);
      const { text: whole, payments } = splitPayments(textOf(proposal));
      const { parts, terms } = await abilityOf(context, proposal.dao, "proposing").copy(context, proposal, payments);
      const { title, text } = splitTitle(whole);
      checkLength(text);
      return saved(
        member,
        withParts({ ...blank(proposal.dao), title: title || cut(proposal.title, MAX_TITLE), text }, parts, terms),
      );
    },

    /** A draft of the member's own, from another's. */
    adopt: (member: Member, draft: Draft) => saved(member, { ...draft, id: randomUUID() }),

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
      const empty = { id: randomUUID(), kind, dao: "", title: "", text: "", options: {}, file: null };
      const draft: Draft = (await db.drafts.get(member, id)) ?? empty;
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
