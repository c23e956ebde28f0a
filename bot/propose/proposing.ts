import type { Member } from "../../governance/daos/dao.ts";
import type { Draft } from "../../governance/proposals/draft.ts";
import { chooseFollow } from "../daos/choose.ts";
import type { Links } from "../links/links.ts";
import { twinsOf } from "../sources/proposals.ts";
import { abilityOf, type BotContext } from "../sources/source.ts";
import { fetchText } from "./attachment.ts";
import { createDrafts, stageOf } from "./drafts.ts";

export type Preview = Awaited<ReturnType<ReturnType<typeof createProposing>["preview"]>>;

/** Takes a proposal from a member's first words to the link that submits it. */
export function createProposing(context: BotContext, links: Links, discordApiUrl: string | undefined) {
  const { db } = context;

  async function withFile(member: Member, draft: Draft): Promise<Draft> {
    if (!draft.file || draft.file.text !== null) return draft;
    const fetched = { ...draft, file: { ...draft.file, text: await fetchText(draft.file, discordApiUrl) } };
    await db.drafts.save(member, fetched, context.now());
    return fetched;
  }

  return {
    drafts: createDrafts(context),

    /** What a draft would do. There is no link if all of the member's linked wallets would be refused, unless they ask for one. */
    async preview(member: Member, typed: Draft, { anyWallet }: { anyWallet: boolean }) {
      const { guildId } = member;
      const { dao } = await chooseFollow(context, guildId, typed.dao, stageOf(typed));
      const proposing = abilityOf(context, dao, "proposing");
      const draft = await withFile(member, typed);
      const review = await proposing.review(context, dao, draft, {
        guildId,
        wallets: await db.wallets.of(member),
        async onComposed(addendum) {
          if (addendum !== (draft.addendum ?? "")) await db.drafts.save(member, { ...draft, addendum }, context.now());
        },
      });
      const { content, analysis, notes, isRestricted, eligibilities } = review;
      const twins = await twinsOf(context, dao, content);

      const refused =
        !anyWallet && eligibilities.length > 0 && eligibilities.every(({ objection }) => objection !== null);
      const intent = {
        content,
        insight: analysis,
        notes,
        isRestricted,
        daoId: dao.id,
        earlier: twins.map(({ key }) => key),
      };
      const issue = () =>
        proposing.signed
          ? links.issue("propose-signed", { daoId: dao.id, content, notes, facts: review.facts ?? [] }, member)
          : links.issue("propose", intent, member);
      const link = refused ? null : await issue();
      return { ...review, dao, link };
    },
  };
}
