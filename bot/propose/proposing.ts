import { proposeCall } from "../../chain/propose/propose-call.ts";
import { restrictedTo, restrictsProposers } from "../../chain/propose/restrict-proposer.ts";
import type { Draft } from "../../db/stores/drafts.ts";
import type { Dao, Member } from "../../governance/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { ProposalContent } from "../../governance/proposal.ts";
import { type Context, chainOf, governorOf } from "../context.ts";
import { chooseFollow } from "../daos/choose.ts";
import type { Links } from "../links/links.ts";
import { knowledgeFor } from "../proposals/background.ts";
import { examineActions } from "../proposals/insight.ts";
import type { Sources } from "../proposals/sources.ts";
import { fetchText } from "./attachment.ts";
import { checkContent, checkedCall, powerNeeded, twinsOf, whyNotPropose } from "./checks.ts";
import { compose } from "./compose.ts";
import { createDrafts } from "./drafts.ts";

export type Preview = Awaited<ReturnType<ReturnType<typeof createProposing>["preview"]>>;

/** Takes a proposal from a member's first words to the link that submits it. */
export function createProposing(
  context: Context,
  { links, sources }: { links: Links; sources: Sources },
  discordApiUrl: string | undefined,
) {
  const { db } = context;

  async function fileOf(member: Member, draft: Draft) {
    const { file } = draft;
    if (!file) return null;
    if (file.text !== null) return { name: file.name, text: file.text };
    const text = await fetchText(file, discordApiUrl);
    await db.drafts.save(member, { ...draft, file: { ...file, text } }, context.now());
    return { name: file.name, text };
  }

  async function insightInto(dao: Dao, { actions }: ProposalContent) {
    const { chainId } = dao.profile;
    await sources.hurry(chainId, (await knowledgeFor(context, dao, actions, true)).unknown);
    return examineActions(context, { dao, actions, key: "" }, (await db.cursors.get(chainId))?.time ?? 0);
  }

  return {
    drafts: createDrafts(context),

    /** The unsigned call, after the checks for a duplicate and for voting power, and a dry run. */
    checked: (dao: Dao, proposer: Address, content: ProposalContent) => checkedCall(context, dao, proposer, content),

    /** What a draft would do. There is no link if all of the member's linked wallets would be refused, unless they insist. */
    async preview(member: Member, draft: Draft, { anyWallet }: { anyWallet: boolean }) {
      const { guildId } = member;
      const { dao } = await chooseFollow(context, guildId, draft.dao);
      const chain = chainOf(context, dao);
      const file = await fileOf(member, draft);
      const { content, notes, signatures } = await compose(draft, {
        context,
        chain,
        dao,
        guildId,
        options: draft.options,
        file,
      });
      await checkContent(context, dao, content, "by anyone");
      await db.sources.remember(dao.id, signatures, context.now());

      const governor = governorOf(context, dao);
      const isRestricted = await restrictsProposers(chain, governor, content);
      const standing = async (account: Address) => {
        const call = proposeCall(governor, isRestricted ? restrictedTo(content, account) : content);
        return { account, objection: await whyNotPropose(context, dao, account, call) };
      };
      const [insight, needed, standings, twins] = await Promise.all([
        insightInto(dao, content),
        powerNeeded(context, dao),
        db.wallets.of(member).then((wallets) => Promise.all(wallets.map(standing))),
        twinsOf(context, dao, content),
      ]);
      const shown = { content, insight, notes };
      const refused = !anyWallet && standings.length > 0 && standings.every(({ objection }) => objection !== null);
      const intent = { ...shown, isRestricted, daoId: dao.id, earlier: twins.map(({ key }) => key) };
      return { ...shown, dao, needed, standings, link: refused ? null : await links.issue("propose", intent, member) };
    },
  };
}
