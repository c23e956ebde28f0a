import type { Call } from "../../chain/chain.ts";
import { RpcUnavailable } from "../../chain/errors.ts";
import { simulate } from "../../chain/simulate/simulate.ts";
import type { SigningLink, UnsignedTransaction } from "../../governance/api/proposal.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { inWords } from "../../governance/effects/phrase.ts";
import type { Address } from "../../governance/hex.ts";
import type { Proposal } from "../../governance/proposals/known-proposal.ts";
import { whyNotVote } from "../../governance/proposals/objections.ts";
import type { Choice, ProposalContent } from "../../governance/proposals/proposal.ts";
import { Refusal, refuseIf, Unavailable } from "../../governance/refusal.ts";
import type { createOffers } from "../links/offers.ts";
import { dryRun } from "../links/transaction.ts";
import type { createProposing } from "../propose/proposing.ts";
import { type Context, chainOf, governorOf } from "../runtime/context.ts";
import { currentProposal } from "../sources/governor/current.ts";
import { eligibilityOf } from "../sources/governor/eligibility.ts";
import type { Allowance } from "../visitors/allowance.ts";

export interface ActParts {
  links: ReturnType<typeof createOffers>;
  proposing: ReturnType<typeof createProposing>;
  allowance: Allowance;
}

interface Ballot {
  choice: Choice;
  reason: string;
}

function unsigned({ profile }: Dao, from: Address | null, call: Call, warnings: string[]): UnsignedTransaction {
  return { chainId: profile.chainId, from, to: call.to, data: call.data, value: `${call.value ?? 0n}`, warnings };
}

/** What a visitor can set in motion. Nothing here is signed or sent. */
export function publicActs(context: Context, { links, proposing, allowance }: ActParts) {
  async function onChain<Result>(kind: Parameters<Allowance>[0], work: () => Promise<Result>): Promise<Result> {
    allowance(kind);
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof RpcUnavailable)) throw error;
      throw new Unavailable("Gavel cannot reach the chain to check this. Try again in a minute.");
    }
  }

  async function vote(stored: Proposal, voter: Address | null, { choice, reason }: Ballot) {
    const { dao } = stored;
    if (reason && !dao.profile.takesReason)
      throw new Refusal("This DAO's governor cannot record a reason. Leave it out.");
    const { proposal, chainTime } = await currentProposal(context, stored);
    refuseIf(whyNotVote(proposal, choice, chainTime));
    const call = governorOf(context, dao).vote(proposal.id, choice, reason);
    if (!voter) return unsigned(dao, null, call, ["No voter was given, so no account's right to vote was checked."]);
    refuseIf((await eligibilityOf(context, proposal, voter)).objection);
    await dryRun(chainOf(context, dao), { ...call, from: voter });
    return unsigned(dao, voter, call, []);
  }

  async function propose(dao: Dao, proposer: Address, content: ProposalContent) {
    const call = await proposing.checked(dao, proposer, content);
    const simulation = await simulate(chainOf(context, dao), dao.profile, content.actions);
    if (simulation.verdict === "succeeds") return unsigned(dao, proposer, call, []);
    const lead =
      simulation.verdict === "fails" ? "The actions would fail if run now." : "The actions were not simulated.";
    return unsigned(dao, proposer, call, [`${lead} ${inWords(simulation.reason)}`]);
  }

  return {
    vote: (proposal: Proposal, voter: Address | null, ballot: Ballot) =>
      onChain("check", () => vote(proposal, voter, ballot)),

    propose: (dao: Dao, proposer: Address, content: ProposalContent) =>
      onChain("proposal", () => propose(dao, proposer, content)),

    voteLink: (proposal: Proposal, ballot: Ballot): Promise<SigningLink> =>
      onChain("check", async () => (await links.forVote(proposal, null, ballot)).link),

    /** Leads to whichever is next: queue, then execute. */
    executionLink: (proposal: Proposal): Promise<SigningLink> =>
      onChain("check", async () => (await links.forExecution(proposal, null)).link),
  };
}
