import type { Call } from "../../chain/chain.ts";
import { RpcUnavailable } from "../../chain/errors.ts";
import { dryRun } from "../../chain/explain-revert.ts";
import { estimateGas } from "../../chain/relay/transactions.ts";
import type { SigningLink, UnsignedTransaction } from "../../governance/api/fields.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { Proposal, ProposalContent } from "../../governance/proposals/proposal.ts";
import { Refusal, refuseIf, Unavailable } from "../../governance/refusal.ts";
import type { createJoining } from "../joining/joining.ts";
import { checkVote, type createOffers } from "../links/offers.ts";
import { chainOf } from "../runtime/context.ts";
import { eligibilityOf } from "../sources/proposals.ts";
import { abilityOf, type BotContext, type Intended, sourceOf } from "../sources/source.ts";
import type { Allowance } from "../visitors/allowance.ts";

export interface ActParts {
  links: ReturnType<typeof createOffers>;

  joining: ReturnType<typeof createJoining>;
  allowance: Allowance;
}

function unsigned(dao: Dao, from: Address | null, call: Call, warnings: string[]): UnsignedTransaction {
  return { chainId: dao.chainId, from, to: call.to, data: call.data, value: `${call.value ?? 0n}`, warnings };
}

/** What a visitor can set in motion. Nothing here is signed or sent. */
export function publicActs(context: BotContext, { links, joining, allowance }: ActParts) {
  async function onChain<Result>(kind: Parameters<Allowance>[0], work: () => Promise<Result>): Promise<Result> {
    allowance(kind);
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof RpcUnavailable)) throw error;
      throw new Unavailable("Gavel cannot reach the chain to check this. Try again in a minute.");
    }
  }

  async function vote(stored: Proposal, voter: Address | null, intended: Intended) {
    const { dao } = stored;
    if (intended.reason && !stored.ballot.takesReason && stored.ballot.type !== "unsupported") {
      throw new Refusal(`This DAO's ${dao.noun} cannot record a reason. Leave it out.`);
    }
    const proposal = await checkVote(context, stored, intended);
    const casting = sourceOf(context, dao).cast(context, proposal, intended);
    if (casting.by !== "transaction")
      throw new Refusal("A vote in this DAO is no transaction. Ask for a vote-link instead.");
    const { call } = casting;
    if (!voter) return unsigned(dao, null, call, ["No voter was given, so no account's right to vote was checked."]);
    refuseIf((await eligibilityOf(context, proposal, voter)).objection);
    await dryRun(chainOf(context, dao), { ...call, from: voter });
    const gas = casting.refund && (await estimateGas(chainOf(context, dao), voter, call)) + casting.refund.gas;
    return { ...unsigned(dao, voter, call, []), ...(gas && { gas: `${gas}` }) };
  }

  async function propose(dao: Dao, proposer: Address, content: ProposalContent) {
    const proposing = abilityOf(context, dao, "proposing");
    const call = await proposing.call(context, dao, proposer, content);
    const warning = await proposing.warning(context, dao, content.actions);
    return unsigned(dao, proposer, call, warning ? [warning] : []);
  }

  return {
    vote: (proposal: Proposal, voter: Address | null, intended: Intended) =>
      onChain("check", () => vote(proposal, voter, intended)),

    propose: (dao: Dao, proposer: Address, content: ProposalContent) =>
      onChain("proposal", () => propose(dao, proposer, content)),

    voteLink: (proposal: Proposal, intended: Intended): Promise<SigningLink> =>
      onChain("check", async () => (await links.forVote(proposal, null, intended)).link),

    ballotLink: (proposal: Proposal): Promise<SigningLink> =>
      onChain("check", async () => (await links.forBallot(proposal, null)).link),

    delegateLink: (dao: Dao, delegate: Address): Promise<SigningLink> =>
      onChain("check", async () => (await joining.forDelegating(dao, null, delegate)).link),

    /** Leads to whichever is next: queue, then execute. */
    executionLink: (proposal: Proposal): Promise<SigningLink> =>
      onChain("check", async () => (await links.forExecution(proposal, null)).link),
  };
}
