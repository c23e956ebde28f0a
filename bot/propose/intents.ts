import { describeChain } from "../../chain/known-chains.ts";
import type { Submission } from "../../chain/propose/propose-call.ts";
import type { Dao } from "../../governance/dao.ts";
import { type Address, shortAddress } from "../../governance/hex.ts";
import { type Insight, labelOf } from "../../governance/known-proposal.ts";
import type { Progress } from "../../governance/signing.ts";
import { describe } from "../../governance/text/describe.ts";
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
    /** The keys of finished proposals with the same content, which Compound's governors allow. */
    earlier: string[];
  };
}

export function proposeIntents(context: Context): { propose: IntentHandler<"propose"> } {
  /** `null` until the proposal has been seen on the chain. */
  async function outcome(dao: Dao, intent: ProposeIntents["propose"], account: Address): Promise<Progress | null> {
    const twins = (await twinsOf(context, dao, intent.content)).filter(({ key }) => !intent.earlier.includes(key));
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
          ...intent.insight,
          caution: [...intent.notes, "A proposal is public, and cannot be edited once it is submitted."].join(" "),
          chains: [describeChain(dao.profile.chainId)],
        };
      },

      async next({ intent }, { account }) {
        const dao = await linkedDao(context, intent);
        const done = await outcome(dao, intent, account);
        if (done) return done;
        const call = await checkedCall(context, dao, account, intent.content);
        return transactionStep(chainOf(context, dao), account, call, {
          label: "Submit the proposal",
          note: "You pay only the network fee. The actions run only if the DAO votes for them.",
          ticket: "propose",
        });
      },

      async progress({ intent }, attempt) {
        const dao = await linkedDao(context, intent);
        return (await outcome(dao, intent, attempt.account)) ?? unconfirmed(chainOf(context, dao), attempt);
      },
    },
  };
}
