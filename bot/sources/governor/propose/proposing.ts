import { proposeCall } from "../../../../chain/propose/propose-call.ts";
import { restrictedTo, restrictsProposers } from "../../../../chain/propose/restrict-proposer.ts";
import { simulate } from "../../../../chain/simulate/simulate.ts";
import { inWords } from "../../../../governance/effects/phrase.ts";
import { asGovernorDao, type GovernorDao } from "../../../../governance/governor/profile.ts";
import type { Address } from "../../../../governance/hex.ts";
import type { ProposalContent } from "../../../../governance/proposals/proposal.ts";
import { type Context, chainOf } from "../../../runtime/context.ts";
import type { Proposing } from "../../source.ts";
import { examineActions } from "../analysis/analyse.ts";
import { knowledgeFor } from "../analysis/background.ts";
import type { VerifiedContracts } from "../analysis/verified-contracts.ts";
import { governorOf } from "../current.ts";
import { checkContent, checkedCall, powerNeeded, whyNotPropose } from "./checks.ts";
import { compose, noSpace } from "./compose.ts";
import { memberListOf } from "./kinds/member.ts";
import { checkSetting } from "./kinds/setting.ts";

/** How a proposal is made to a governor. */
export function governorProposing(verified: Pick<VerifiedContracts, "hurry">): Proposing {
  async function analyse(context: Context, dao: GovernorDao, { actions }: ProposalContent) {
    await verified.hurry(dao.chainId, (await knowledgeFor(context, dao, actions, true)).unknown);
    return examineActions(context, { dao, actions, key: "" }, (await context.db.cursors.get(dao.chainId))?.time ?? 0);
  }

  return {
    restrictedTo,

    call: (context, dao, proposer, content) => checkedCall(context, asGovernorDao(dao), proposer, content),

    checkDraft(dao, { kind, options }) {
      const { profile } = asGovernorDao(dao);
      if (kind === "snapshot") throw noSpace();
      if (kind === "member") memberListOf(profile);
      if (kind === "setting") checkSetting(profile, options.name ?? "");
    },

    async review(context, given, draft, { guildId, wallets, onComposed }) {
      const dao = asGovernorDao(given);
      const chain = chainOf(context, dao);
      const file = draft.file && { name: draft.file.name, text: draft.file.text ?? "" };
      const request = { context, chain, dao, guildId, options: draft.options, file };
      const { content, signatures, ...told } = await compose(draft, request);
      await onComposed(told.addendum);
      await checkContent(context, dao, content, "by anyone");
      await context.db.verified.remember(dao.id, signatures, context.now());

      const governor = governorOf(context, dao);
      const isRestricted = await restrictsProposers(chain, governor, content);
      const eligibility = async (account: Address) => {
        const call = proposeCall(governor, isRestricted ? restrictedTo(content, account) : content);
        return { account, objection: await whyNotPropose(context, dao, account, call) };
      };
      const [analysis, needed, eligibilities] = await Promise.all([
        analyse(context, dao, content),
        powerNeeded(context, dao),
        Promise.all(wallets.map(eligibility)),
      ]);
      return { ...told, content, analysis, needed, isRestricted, eligibilities };
    },

    async warning(context, dao, actions) {
      const simulation = await simulate(chainOf(context, dao), asGovernorDao(dao).profile, actions);
      if (simulation.verdict === "succeeds") return null;
      const lead =
        simulation.verdict === "fails" ? "The actions would fail if run now." : "The actions were not simulated.";
      return `${lead} ${inWords(simulation.reason)}`;
    },
  };
}
