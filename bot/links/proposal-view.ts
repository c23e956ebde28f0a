import { getAddress } from "ethers";
import { describeChain } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { analysisView } from "../../governance/effects/lines.ts";
import { hasModule, MODULE_ACTIONS, type Proposal } from "../../governance/proposals/proposal.ts";
import type { Fact } from "../../governance/signing/signing.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import { capitalised } from "../../governance/text/format.ts";
import type { IntentView } from "./intent.ts";
import type { Over } from "./signing.ts";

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
    description: descriptionText(proposal.description),
    caution: hasModule(proposal) ? MODULE_ACTIONS : unread,
    chains: [describeChain(dao.chainId)],
    ...(proposal.status.advisory && { offChain: true }),
  };
}
