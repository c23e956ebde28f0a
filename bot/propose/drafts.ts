import { randomUUID } from "node:crypto";
import { DRAFT_DAYS } from "../../db/stores/drafts.ts";
import type { Member } from "../../governance/daos/dao.ts";
import { type Draft, descriptionOf } from "../../governance/proposals/draft.ts";
import { Refusal } from "../../governance/refusal.ts";
import { chooseFollow } from "../daos/choose.ts";
import { abilityOf, type BotContext } from "../sources/source.ts";
import { checkSize } from "./attachment.ts";

/** Keeps what members type. It never asks the chain, so a form can follow at once. */
export function createDrafts(context: BotContext) {
  const { db, now } = context;

  async function saved(member: Member, draft: Draft): Promise<Draft> {
    await db.drafts.save(member, draft, now());
    return draft;
  }

  return {
    /** A new draft. It takes the words of the member's last of its kind, unless those have been submitted. */
    async start(member: Member, typed: Pick<Draft, "kind" | "dao" | "options" | "file">): Promise<Draft> {
      const { dao } = await chooseFollow(context, member.guildId, typed.dao);
      if (typed.file) checkSize(typed.file);
      abilityOf(context, dao, "proposing").checkDraft(dao, typed);

      const { ref } = dao;
      const last = await db.drafts.latest(member, typed.kind);
      const unsent = last?.dao === ref && (await db.drafts.submittedAs(dao.id, descriptionOf(last))).length === 0;
      const { title, text } = unsent ? last : { title: "", text: "" };
      return saved(member, { ...typed, id: randomUUID(), dao: ref, title, text });
    },

    async get(member: Member, id: string): Promise<Draft> {
      const draft = await db.drafts.get(member, id);
      if (draft) return draft;
      throw new Refusal(`That draft is gone: one is kept for ${DRAFT_DAYS} days. Start again with /propose.`);
    },

    /** Takes in a form's fields before any is checked. If the draft was deleted meanwhile, they start a new one. */
    async revise(member: Member, { id, kind }: Pick<Draft, "id" | "kind">, fields: Record<string, string>) {
      const blank = { id: randomUUID(), kind, dao: "", title: "", text: "", options: {}, file: null };
      const draft = (await db.drafts.get(member, id)) ?? blank;
      const { title = draft.title, text = draft.text, ...options } = fields;
      return saved(member, { ...draft, title, text, options: { ...draft.options, ...options } });
    },
  };
}
