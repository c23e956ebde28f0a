import { getAddress } from "ethers";
import { describeChain } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { analysisView } from "../../governance/effects/lines.ts";
import { hasModule, labelOf, MODULE_ACTIONS, type Proposal, textOf } from "../../governance/proposals/proposal.ts";
import { doingNotes } from "../../governance/proposals/terms.ts";
import type { Fact } from "../../governance/signing/signing.ts";
import { capitalised, paragraph } from "../../governance/text/format.ts";
import type { Context } from "../runtime/context.ts";
import { storedProposal } from "../sources/proposals.ts";
import type { IntentView, OnProposal } from "./intent.ts";
import { Over } from "./signing.ts";

/** What every page about a DAO says, so that a member can check whom they are dealing with. */
export function daoFacts(dao: Dao): Fact[] {
  return [
    { label: "DAO", text: dao.name },
    { label: "Network", text: describeChain(dao.chainId).name },
    {
      label: capitalised(dao.noun),
      ...(dao.contracts ? { address: getAddress(dao.contracts.address) } : { text: dao.ref }),
    },
  ];
}

/** What a proposal does, in words. */
export function analysisOf({ dao, analysis }: Proposal): ReturnType<typeof analysisView> {
  return dao.contracts ? analysisView(analysis, dao.contracts) : { actions: [], simulation: null, effects: null };
}

/** A page that acts on one proposal. `over` is why it no longer can. */
export function proposalView(proposal: Proposal, heading: string, facts: Fact[], over: Over | null): IntentView {
  const { dao, title, analysis } = proposal;
  const unread =
    !analysis && proposal.actions.length > 0 ? "This proposal has actions that Gavel could not read just now." : null;
  return {
    heading,
    about: proposal,
    outcome: over?.outcome,
    subject: title,
    facts: [...facts, ...daoFacts(dao)],
    ...analysisOf(proposal),
    description: textOf(proposal),
    caution: hasModule(proposal) ? MODULE_ACTIONS : paragraph(unread, ...doingNotes(proposal)) || null,
    chains: [describeChain(dao.chainId)],
    ...(proposal.status.advisory && { offChain: true }),
  };
}

export const onProposal = ({ key, edits }: Proposal): OnProposal => ({
  proposalKey: key,
  ...(edits && { edition: edits.edition }),
});

/** Why a link stops, if its proposal has been edited since it was given. */
export function whyOutdated(proposal: Proposal, { edition }: OnProposal): Over | null {
  if (proposal.edits?.edition === edition) return null;
  return new Over(
    "It has been edited",
    `${labelOf(proposal)} has changed since you got this link. Read it again, and get a new link from its card.`,
  );
}

/** A link's proposal, for a step that is about to be signed. */
export async function unchangedProposal(context: Context, intent: OnProposal): Promise<Proposal> {
  const proposal = await storedProposal(context, intent.proposalKey);
  const over = whyOutdated(proposal, intent);
  if (over) throw over;
  return proposal;
}
