import { proposeCall } from "../../chain/propose/propose-call.ts";
import { restrictedTo, restrictsProposers } from "../../chain/propose/restrict-proposer.ts";
import type { Draft } from "../../db/stores/drafts.ts";
import type { Dao, Member } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { ProposalContent } from "../../governance/proposals/proposal.ts";
import { chooseFollow } from "../daos/choose.ts";
import type { Links } from "../links/links.ts";
import { type Context, chainOf, governorOf } from "../runtime/context.ts";
import { examineActions } from "../sources/governor/analysis/analyse.ts";
import { knowledgeFor } from "../sources/governor/analysis/background.ts";
import type { VerifiedContracts } from "../sources/governor/analysis/verified-contracts.ts";
import { fetchText } from "./attachment.ts";
import { checkContent, checkedCall, powerNeeded, twinsOf, whyNotPropose } from "./checks.ts";
import { compose } from "./compose.ts";
import { createDrafts } from "./drafts.ts";

export type Preview = Awaited<ReturnType<ReturnType<typeof createProposing>["preview"]>>;

/** Takes a proposal from a member's first words to the link that submits it. */
export function createProposing(
  context: Context,
  { links, verified }: { links: Links; verified: VerifiedContracts },
  discordApiUrl: string | undefined,
) {
  const { db } = context;

  async function withFile(member: Member, draft: Draft): Promise<Draft> {
    if (!draft.file || draft.file.text !== null) return draft;
    const fetched = { ...draft, file: { ...draft.file, text: await fetchText(draft.file, discordApiUrl) } };
    await db.drafts.save(member, fetched, context.now());
    return fetched;
  }

  async function analysisInto(dao: Dao, { actions }: ProposalContent) {
    const { chainId } = dao.profile;
    await verified.hurry(chainId, (await knowledgeFor(context, dao, actions, true)).unknown);
    return examineActions(context, { dao, actions, key: "" }, (await db.cursors.get(chainId))?.time ?? 0);
  }

  return {
    drafts: createDrafts(context),

    /** The unsigned call, after the checks for a duplicate and for voting power, and a dry run. */
    checked: (dao: Dao, proposer: Address, content: ProposalContent) => checkedCall(context, dao, proposer, content),

    /** What a draft would do. There is no link if all of the member's linked wallets would be refused, unless they insist. */
    async preview(member: Member, typed: Draft, { anyWallet }: { anyWallet: boolean }) {
      const { guildId } = member;
      const { dao } = await chooseFollow(context, guildId, typed.dao);
      const chain = chainOf(context, dao);
      const draft = await withFile(member, typed);
      const file = draft.file && { name: draft.file.name, text: draft.file.text ?? "" };
      const { content, notes, signatures, questions, addendum } = await compose(draft, {
        context,
        chain,
        dao,
        guildId,
        options: draft.options,
        file,
      });
      if (addendum !== (draft.addendum ?? "")) await db.drafts.save(member, { ...draft, addendum }, context.now());
      await checkContent(context, dao, content, "by anyone");
      await db.verified.remember(dao.id, signatures, context.now());

      const governor = governorOf(context, dao);
      const isRestricted = await restrictsProposers(chain, governor, content);
      const eligibility = async (account: Address) => {
        const call = proposeCall(governor, isRestricted ? restrictedTo(content, account) : content);
        return { account, objection: await whyNotPropose(context, dao, account, call) };
      };
      const [analysis, needed, eligibilities, twins] = await Promise.all([
        analysisInto(dao, content),
        powerNeeded(context, dao),
        db.wallets.of(member).then((wallets) => Promise.all(wallets.map(eligibility))),
        twinsOf(context, dao, content),
      ]);
      const shown = { content, analysis, notes };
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
      const link = refused ? null : await links.issue("propose", intent, member);
      return { ...shown, dao, needed, eligibilities, questions, addendum, link };
    },
  };
}
