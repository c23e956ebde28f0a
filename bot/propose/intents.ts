import { describeChain } from "../../chain/known-chains.ts";
import type { Submission } from "../../chain/propose/propose-call.ts";
import { restrictedTo } from "../../chain/propose/restrict-proposer.ts";
import type { Dao } from "../../governance/dao.ts";
import { insightView } from "../../governance/effects/lines.ts";
import { type Address, shortAddress } from "../../governance/hex.ts";
import { type Insight, type KnownProposal, labelOf } from "../../governance/known-proposal.ts";
import type { Progress } from "../../governance/signing.ts";
import { describe, descriptionText } from "../../governance/text/describe.ts";
import { type Context, chainOf } from "../context.ts";
import type { IntentHandler } from "../links/intent.ts";
import { daoFacts } from "../links/proposal-view.ts";
import { progressOf, transactionStep, unconfirmed } from "../links/transaction.ts";
import { linkedDao } from "../membership/linked-dao.ts";
import { checkedCall, twinsOf } from "./checks.ts";

export interface ProposeIntents {
  /** The proposal just as it was previewed: editing the draft afterwards changes no link. */
  propose: {
    daoId: number;
    content: Submission;
    insight: Insight;
    notes: string[];
    /** Whether `#proposer=` is added, for whichever account signs. */
    isRestricted?: boolean;
    /** The keys of finished proposals with the same content, which Compound's governors allow. */
    earlier: string[];
  };
}

export function proposeIntents(context: Context): { propose: IntentHandler<"propose"> } {
  const contentFor = ({ content, isRestricted }: ProposeIntents["propose"], account: Address) =>
    isRestricted ? restrictedTo(content, account) : content;

  async function newTwins(dao: Dao, { content, earlier }: ProposeIntents["propose"]) {
    return (await twinsOf(context, dao, content)).filter(({ key }) => !earlier.includes(key));
  }

  /** What this account's own submission would be, once that is on the chain. */
  const isSent = (intent: ProposeIntents["propose"], account: Address) => (twin: KnownProposal) =>
    twin.description === contentFor(intent, account).description;

  /** `null` unless one of these is there. */
  function outcome(dao: Dao, twins: KnownProposal[], account: Address): Progress | null {
    const made = twins.find(({ proposer }) => proposer === account) ?? twins[0];
    if (!made) return null;
    const { chainId } = dao.profile;
    if (made.proposer === account) {
      const message = `Your proposal is submitted as ${labelOf(made)}. Gavel posts its card in Discord.`;
      return progressOf(chainId, "confirmed", message, made.transactionHash);
    }
    const message = `${shortAddress(made.proposer)} has already submitted the same proposal, as ${labelOf(made)}.`;
    return progressOf(chainId, "failed", message, made.transactionHash);
  }

  return {
    propose: {
      lifetimeSeconds: 3600,

      async view({ intent }) {
        const dao = await linkedDao(context, intent);
        const { description, quorumPercent } = intent.content;
        const { title, summary } = describe(description);
        const facts = [
          { label: "Summary", text: summary },
          { label: "Quorum for this proposal", text: quorumPercent === undefined ? "" : `${quorumPercent}%` },
        ];
        return {
          heading: "Submit a proposal",
          subject: title,
          facts: [...facts.filter(({ text }) => text), ...daoFacts(dao)],
          ...insightView(intent.insight, dao.profile),
          description: descriptionText(description),
          caution: [...intent.notes, "A proposal is public, and cannot be edited once it is submitted."].join(" "),
          chains: [describeChain(dao.profile.chainId)],
        };
      },

      async next({ intent }, { account }) {
        const dao = await linkedDao(context, intent);
        const twins = await newTwins(dao, intent);
        // A copy that is tied to nobody came from no link, and must not stop this one.
        const done = outcome(
          dao,
          twins.filter((twin) => isSent(intent, twin.proposer)(twin)),
          account,
        );
        if (done) return done;
        const call = await checkedCall(context, dao, account, contentFor(intent, account));
        const [copy] = twins;
        const copied = copy
          ? `${shortAddress(copy.proposer)} has already submitted the same text and actions, as ${labelOf(copy)}. This would be a second proposal. `
          : "";
        return transactionStep(chainOf(context, dao), account, call, {
          label: "Submit the proposal",
          note: `${copied}You pay only the network fee. The actions run only if the DAO votes for them.`,
          ticket: "propose",
        });
      },

      async progress({ intent }, attempt) {
        const dao = await linkedDao(context, intent);
        const sent = (await newTwins(dao, intent)).filter(isSent(intent, attempt.account));
        return outcome(dao, sent, attempt.account) ?? unconfirmed(chainOf(context, dao), attempt);
      },
    },
  };
}
