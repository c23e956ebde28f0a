import { describeChain } from "../../chain/known-chains.ts";
import { choiceWords } from "../../governance/ballots/ballot.ts";
import { formatPower, type Member } from "../../governance/daos/dao.ts";
import { pollRulesOf, whyNotEntitled } from "../../governance/polls/voter.ts";
import { weightWords } from "../../governance/polls/words.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import { cut } from "../../governance/text/cut.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import { paragraph } from "../../governance/text/format.ts";
import type { IntentHandler, Link } from "../links/intent.ts";
import { closingFact, whyVotingOver } from "../links/intents/vote.ts";
import { Over } from "../links/signing.ts";
import { ASK_AGAIN } from "../links/token.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { fetchMember, voterOf } from "../runtime/discord/members.ts";
import type { Polling } from "../sources/polling.ts";
import { currentProposal, storedProposal } from "../sources/proposals.ts";
import type { BotContext } from "../sources/source.ts";

declare module "../links/intent.ts" {
  interface Intents {
    "poll-ballot": { proposalKey: string; choice: string };
  }
}

/** A Safe's owners may take days to sign. */
const OWNERS_SECONDS = 7 * 86_400;
const TICKET = /^ballot:([1-9]\d{0,8}):(\d{1,15})$/;

function memberOf({ member }: Link<"poll-ballot">): Member {
  if (!member) throw new TypeError("A poll's link is always made for a member.");
  return member;
}

/** A ballot in a signed poll. Its link keeps no record of the wallet that used it. */
export function pollBallotIntent(
  context: BotContext,
  polling: Polling,
  discord: Discord,
): IntentHandler<"poll-ballot"> {
  /** Where each member has one vote, whoever holds the link has theirs, so it is kept short. */
  async function lastsUntil({ intent, expiresAt }: Link<"poll-ballot">): Promise<number> {
    const proposal = await storedProposal(context, intent.proposalKey);
    if (pollRulesOf(proposal).weight.by === "member") return expiresAt;
    return Math.max(expiresAt, Math.min(proposal.status.closesAt, expiresAt + OWNERS_SECONDS));
  }

  /** They may have left, or lost the role, since they got the link. */
  async function checkMember(proposal: Proposal, member: Member): Promise<void> {
    const { roleId, weight } = pollRulesOf(proposal);
    if (roleId === null && weight.by !== "member") return;
    const present = await fetchMember(discord, member);
    refuseIf(
      present ? whyNotEntitled(proposal, voterOf(present)) : "You have left this poll's server. Join it again to vote.",
    );
  }

  return {
    lifetimeSeconds: 3600,
    extendedUntil: lastsUntil,

    async view({ intent: { proposalKey, choice } }) {
      const { proposal } = await currentProposal(context, await storedProposal(context, proposalKey));
      const text = descriptionText(proposal.description);
      const facts = [
        { label: "Your vote", text: choiceWords(proposal.ballot, choice) ?? "" },
        closingFact(proposal),
        { label: "Weight", text: weightWords(proposal) },
      ];
      return {
        heading: `Sign your ballot in ${labelOf(proposal)}`,
        about: proposal,
        outcome: whyVotingOver(proposal, choice, "Voting is closed")?.outcome,
        subject: proposal.title,
        facts,
        actions: [],
        simulation: null,
        ...(text.includes("\n") && { description: text }),
        caution: "The poll's export lists your wallet with its vote. It does not name your Discord account.",
        chains: [describeChain(proposal.dao.chainId)],
        offChain: true,
      };
    },

    async next(link, { account, chainId: walletChainId, signsOnlyWithChain }) {
      const { proposalKey, choice } = link.intent;
      const [proposal, chainId] = [await storedProposal(context, proposalKey), signsOnlyWithChain ? walletChainId : 0];
      const { sequence, typedData, weight, replaces } = await polling.offer(context, proposal, memberOf(link), {
        voter: account,
        choice,
        chainId,
      });
      const note = paragraph(
        `You vote with ${formatPower(proposal.dao, weight)}.`,
        replaces && "This replaces an earlier ballot.",
      );
      return { kind: "typed-data", label: "Sign the ballot", note, typedData, ticket: `ballot:${sequence}:${chainId}` };
    },

    async progress(link, { account: voter, ticket, signature = "0x" }) {
      const { proposalKey, choice } = link.intent;
      const [, sequence, chainId = 0] = TICKET.exec(ticket)?.map(Number) ?? [];
      if (!sequence) throw new Refusal("That ballot was not made on this page. Reload it, and sign again.");
      const proposal = await storedProposal(context, proposalKey);
      if ((await lastsUntil(link)) * 1000 <= context.now())
        throw new Over("Expired", `This link has expired. ${ASK_AGAIN}`);
      const [member, ballot] = [memberOf(link), { voter, choice, sequence, chainId, signature }];
      const taken = await polling.submit(context, proposal, member, ballot, () => checkMember(proposal, member));
      if (!taken)
        return {
          state: "waiting",
          message:
            "Waiting for the wallet's owners to approve the ballot. Come back to this page before the poll closes.",
        };
      const vote = cut(choiceWords(proposal.ballot, choice) ?? "", 300);
      const message = `You voted ${vote} with ${formatPower(proposal.dao, taken.weight)}. Keep this receipt: the poll's export must have it, unless you vote again.`;
      return { state: "confirmed", message, receipt: taken.receipt };
    },

    traceOf: () => null,
    usedTo: async () => "sign a ballot",
  };
}
