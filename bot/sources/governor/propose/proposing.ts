import type { Call } from "../../../../chain/chain.ts";
import { proposeCall } from "../../../../chain/propose/propose-call.ts";
import { restrictedTo, restrictsProposers } from "../../../../chain/propose/restrict-proposer.ts";
import { simulate } from "../../../../chain/simulate/simulate.ts";
import { inWords } from "../../../../governance/effects/phrase.ts";
import { asGovernorDao, type GovernorDao } from "../../../../governance/governor/profile.ts";
import type { Address } from "../../../../governance/hex.ts";
import { Impossible } from "../../../../governance/proposals/draft.ts";
import type { ProposalContent } from "../../../../governance/proposals/proposal.ts";
import { hasModule, isSignal } from "../../../../governance/proposals/proposal.ts";
import { Refusal } from "../../../../governance/refusal.ts";
import { type Context, chainOf } from "../../../runtime/context.ts";
import type { Proposing } from "../../source.ts";
import { examineActions } from "../analysis/analyse.ts";
import { knowledgeFor } from "../analysis/background.ts";
import type { VerifiedContracts } from "../analysis/verified-contracts.ts";
import { governorOf } from "../current.ts";
import { checkContent, checkedCall, powerNeeded, whyNotPropose } from "./checks.ts";
import { compose, leastQuorum, noSpace } from "./compose.ts";
import { copyActions } from "./copy.ts";
import { addressReader } from "./kinds/call.ts";
import { requireGrantContract } from "./kinds/grant.ts";
import { memberChange, memberListOf } from "./kinds/member.ts";
import { checkSetting, planSetting } from "./kinds/setting.ts";
import { requestFor, required } from "./request.ts";

/** Geth's pool takes no larger transaction, and most nodes follow it. */
const MOST_BYTES = 128 * 1024 - 512;

function checkSize({ data }: Call): void {
  const size = (data.length - 2) / 2;
  if (size > MOST_BYTES)
    throw new Refusal(
      `This comes to ${Math.ceil(size / 1024)} KB, and nodes take no transaction over 128 KB. Shorten the text.`,
    );
}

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

    async checkAbility(context, dao, { kind, options }, guildId) {
      const request = requestFor(context, asGovernorDao(dao), guildId, options);
      if (options.quorum) await leastQuorum(request);
      if (kind === "grant") await requireGrantContract(request);
      if (kind === "member") await memberChange(request);
      // A value that is mistyped can be mended in the form.
      if (kind === "setting")
        await planSetting(request).catch((error: unknown) => {
          if (error instanceof Impossible) throw error;
        });
    },

    async copy(context, proposal, notes) {
      if (hasModule(proposal) || proposal.status.mayNotAllRun)
        throw new Refusal("A voting module holds that proposal's actions, so Gavel cannot copy them.");
      const parts = isSignal(proposal) ? [] : await copyActions(context, asGovernorDao(proposal.dao), proposal, notes);
      return { parts, terms: {} };
    },

    async functionsOf(context, dao, { options, guildId }) {
      const request = requestFor(context, asGovernorDao(dao), guildId, options);
      const target = await required(request, "target", addressReader(request));
      const stored = () => context.db.verified.of(dao.chainId, [target], context.now());
      if (context.sourcify?.covers(dao.chainId)) await verified.hurry(dao.chainId, (await stored()).unknown);
      return (await stored()).known.get(target) ?? null;
    },

    async review(context, given, draft, { guildId, wallets, onComposed }) {
      const dao = asGovernorDao(given);
      const request = requestFor(context, dao, guildId, draft.options);
      const { chain } = request;
      const { content, signatures, ...told } = await compose(draft, request);
      await onComposed(told.addendum);
      await checkContent(context, dao, content, "by anyone");
      await context.db.verified.remember(dao.id, signatures, context.now());

      const governor = governorOf(context, dao);
      checkSize(proposeCall(governor, content));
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
