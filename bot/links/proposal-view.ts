import { getAddress } from "ethers";
import { describeChain } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { analysisView } from "../../governance/effects/lines.ts";
import type { Proposal } from "../../governance/proposals/known-proposal.ts";
import type { Fact } from "../../governance/signing/signing.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import type { IntentView } from "./intent.ts";
import type { Over } from "./signing.ts";

/** What every page about a DAO says, so that a member can check whom they are dealing with. */
export function daoFacts({ profile }: Dao): Fact[] {
  return [
    { label: "DAO", text: profile.name },
    { label: "Network", text: describeChain(profile.chainId).name },
    { label: "Governor", address: getAddress(profile.address) },
  ];
}

/** A page that acts on one proposal. `over` is why it no longer can. */
export function proposalView(proposal: Proposal, heading: string, facts: Fact[], over: Over | null): IntentView {
  const { dao, title, analysis } = proposal;
  const unread = !analysis && proposal.actions.length > 0;
  return {
    heading,
    about: proposal,
    outcome: over?.outcome,
    subject: title,
    facts: [...facts, ...daoFacts(dao)],
    ...analysisView(analysis, dao.profile),
    description: descriptionText(proposal.description),
    caution: unread ? "This proposal has actions that Gavel could not read just now." : null,
    chains: [describeChain(dao.profile.chainId)],
  };
}
