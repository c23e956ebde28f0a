import { summariseActions } from "../../chain/actions/index.ts";
import { proposeCall } from "../../chain/propose/propose-call.ts";
import { simulate } from "../../chain/simulate/index.ts";
import type { Draft } from "../../db/stores/drafts.ts";
import type { Dao, Member } from "../../governance/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { ProposalContent } from "../../governance/proposal.ts";
import { type Context, chainOf, governorOf } from "../context.ts";
import { chooseFollow } from "../daos/choose.ts";
import type { Links } from "../links/links.ts";
import { fetchText } from "./attachment.ts";
import { checkContent, checkedCall, powerNeeded, twinsOf, whyNotPropose } from "./checks.ts";
import { compose } from "./compose.ts";
import { createDrafts } from "./drafts.ts";

export type Preview = Awaited<ReturnType<ReturnType<typeof createProposing>["preview"]>>;

/** Takes a proposal from a member's first words to the link that submits it. */
export function createProposing(context: Context, links: Links, discordApiUrl: string | undefined) {
  const { db } = context;

  async function fileOf(member: Member, draft: Draft) {
    const { file } = draft;
    if (!file) return null;
    if (file.text !== null) return { name: file.name, text: file.text };
    const text = await fetchText(file, discordApiUrl);
    await db.drafts.save(member, { ...draft, file: { ...file, text } }, context.now());
    return { name: file.name, text };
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
      const { content, notes } = await compose(draft, { context, chain, dao, guildId, options: draft.options, file });
      await checkContent(context, dao, content);

      const call = proposeCall(governorOf(context, dao), content);
      const standing = async (account: Address) => ({
        account,
        objection: await whyNotPropose(context, dao, account, call),
      });
      const [actions, simulation, needed, standings, twins] = await Promise.all([
        summariseActions(chain, dao.profile, content.actions),
        simulate(chain, dao.profile, content.actions),
        powerNeeded(context, dao),
        db.wallets.of(member).then((wallets) => Promise.all(wallets.map(standing))),
        twinsOf(context, dao, content),
      ]);
      const shown = { content, insight: { actions, simulation }, notes };
      const refused = !anyWallet && standings.length > 0 && standings.every(({ objection }) => objection !== null);
      const intent = { ...shown, daoId: dao.id, earlier: twins.map(({ key }) => key) };
      return { ...shown, dao, needed, standings, link: refused ? null : await links.issue("propose", intent, member) };
    },
  };
}
