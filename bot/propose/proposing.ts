import type { Dao, Member } from "../../governance/daos/dao.ts";
import type { Draft, DraftFile } from "../../governance/proposals/draft.ts";
import { checkLength, MAX_TEXT_FILE_KB, splitTitle } from "../../governance/proposals/draft.ts";
import { withinSync } from "../../governance/refusal.ts";
import { chooseFollow } from "../daos/choose.ts";
import type { IssuedLink, Links } from "../links/links.ts";
import { twinsOf } from "../sources/proposals.ts";
import type { Review } from "../sources/source.ts";
import { abilityOf, type BotContext } from "../sources/source.ts";
import { checkSize, fetchText } from "./attachment.ts";
import { createDrafts, stageOf } from "./drafts.ts";

export type Proposals = ReturnType<typeof createProposing>;
export type Preview = Awaited<ReturnType<Proposals["preview"]>>;

/** Takes a proposal from a member's first words to the link that submits it. */
export function createProposing(context: BotContext, links: Links, discordApiUrl: string | undefined) {
  const { db, now } = context;
  const drafts = createDrafts(context);

  /** Keeps what was found out about a draft, unless its member has changed it meanwhile. */
  const keep = (member: Member, draft: Draft) => db.drafts.replace(member, draft, [draft.stamp ?? ""], now());

  async function withFile(member: Member, draft: Draft): Promise<Draft> {
    if (!draft.file || draft.file.text !== null) return draft;
    const fetched = { ...draft, file: { ...draft.file, text: await fetchText(draft.file, discordApiUrl) } };
    await keep(member, fetched);
    return fetched;
  }

  const daoOf = async ({ guildId }: Member, draft: Draft) =>
    (await chooseFollow(context, guildId, draft.dao, stageOf(draft))).dao;

  /** What a draft would do. It `lacksProposer` if all of the member's linked wallets would be refused. */
  async function review(member: Member, typed: Draft) {
    const dao = await daoOf(member, typed);
    const draft = await withFile(member, typed);
    const found = await abilityOf(context, dao, "proposing").review(context, dao, draft, {
      guildId: member.guildId,
      wallets: await db.wallets.of(member),
      async onComposed(addendum) {
        if (addendum !== (draft.addendum ?? "")) await keep(member, { ...draft, addendum });
      },
    });
    const { eligibilities } = found;
    const lacksProposer = eligibilities.length > 0 && eligibilities.every(({ objection }) => objection !== null);
    return { ...found, dao, draft, lacksProposer };
  }

  async function linkFor(
    member: Member,
    { dao, content, analysis, notes, isRestricted, facts = [] }: Review & { dao: Dao },
  ) {
    if (abilityOf(context, dao, "proposing").signed)
      return links.issue("propose-signed", { daoId: dao.id, content, notes, facts }, member);
    const earlier = (await twinsOf(context, dao, content)).map(({ key }) => key);
    return links.issue("propose", { content, insight: analysis, notes, isRestricted, daoId: dao.id, earlier }, member);
  }

  return {
    drafts,
    daoOf,
    withFile,
    review,
    linkFor,

    /** With a link, unless it lacks a proposer and the member has not asked for one all the same. */
    async preview(member: Member, draft: Draft, { anyWallet }: { anyWallet: boolean }) {
      const found = await review(member, draft);
      return { ...found, link: found.lacksProposer && !anyWallet ? null : await linkFor(member, found) };
    },

    /** Gives a draft the text of a Markdown file, and its title if it has one. */
    async takeText(member: Member, draft: Draft, file: DraftFile): Promise<Draft> {
      checkSize(file, MAX_TEXT_FILE_KB);
      const { title, text } = splitTitle(await fetchText(file, discordApiUrl, MAX_TEXT_FILE_KB));
      withinSync(file.name, () => checkLength(text));
      return drafts.revise(member, draft, { title, text });
    },

    /** The link on which anyone deploys the contract that grants need. */
    async forGrantContract(member: Member, typed: Pick<Draft, "dao">): Promise<IssuedLink> {
      const { dao } = await chooseFollow(context, member.guildId, typed.dao);
      return links.issue("grant-contract", { daoId: dao.id }, member);
    },
  };
}
