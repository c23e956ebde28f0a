import { id } from "ethers";
import { describeChain } from "../../chain/known-chains.ts";
import { toJson } from "../../db/json.ts";
import { contractsOf, type Dao } from "../../governance/daos/dao.ts";
import type { Analysis } from "../../governance/effects/analysis.ts";
import { analysisView } from "../../governance/effects/lines.ts";
import { type Address, shortAddress } from "../../governance/hex.ts";
import type { Submission } from "../../governance/proposals/draft.ts";
import { type KnownProposal, labelOf, textOf } from "../../governance/proposals/proposal.ts";
import type { Progress } from "../../governance/signing/signing.ts";
import { describe } from "../../governance/text/describe.ts";
import type { IntentHandler, Intents, Link } from "../links/intent.ts";
import { linkedDao } from "../links/linked-dao.ts";
import { daoFacts } from "../links/proposal-view.ts";
import { Over } from "../links/signing.ts";
import { caused, progressOf, transactionStep, unconfirmed } from "../links/transaction.ts";
import { waysBack } from "../links/ways-back.ts";
import { chainOf } from "../runtime/context.ts";
import { twinsOf } from "../sources/proposals.ts";
import { abilityOf, type BotContext } from "../sources/source.ts";

declare module "../links/intent.ts" {
  interface Intents {
    /** The proposal just as it was previewed: editing the draft afterwards changes no link. */
    propose: {
      daoId: number;
      content: Submission;
      /** The analysis. Open links are bound to this name by their hash. */
      insight: Analysis;
      notes: string[];
      /** Whether `#proposer=` is added, for whichever account signs. */
      isRestricted?: boolean;
      /** The keys of finished proposals with the same content, which some DAOs allow. */
      earlier: string[];
    };
  }
}

export function proposeIntents(context: BotContext): { propose: IntentHandler<"propose"> } {
  const contentFor = (dao: Dao, { content, isRestricted }: Intents["propose"], account: Address) =>
    isRestricted ? abilityOf(context, dao, "proposing").restrictedTo(content, account) : content;

  async function newTwins(dao: Dao, { content, earlier }: Intents["propose"]) {
    return (await twinsOf(context, dao, content)).filter(({ key }) => !earlier.includes(key));
  }

  /** What this account's own submission would be, once that is on the chain. */
  const isSent = (intent: Intents["propose"], account: Address) => (twin: KnownProposal) =>
    twin.description === contentFor(twin.dao, intent, account).description;

  async function submitted({ member }: Link<"propose">, dao: Dao, made: KnownProposal): Promise<Progress> {
    const message = `Your proposal is submitted as ${labelOf(made)}. Gavel posts its card in Discord.`;
    const back = await waysBack(context, member, made);
    return { ...progressOf(dao.chainId, "confirmed", message, made.transactionHash), back };
  }

  async function forestalled(
    link: Link<"propose">,
    dao: Dao,
    made: KnownProposal,
    account: Address,
  ): Promise<Progress> {
    const who = made.proposer === account ? "This account" : shortAddress(made.proposer);
    const message = `${who} has already submitted the same proposal, as ${labelOf(made)}.`;
    return { ...(await submitted(link, dao, made)), ...new Over("Already submitted", message).outcome };
  }

  /** The submissions that were made through this link. Anyone can copy one, with or without its ending. */
  async function sentThrough(
    { id: linkId, intent }: Link<"propose">,
    twins: KnownProposal[],
  ): Promise<KnownProposal[]> {
    const accounts = (await context.db.sendings.of(linkId)).flatMap(({ account, state }) =>
      state === "void" ? [] : account,
    );
    return twins.filter((twin) => accounts.includes(twin.proposer) && isSent(intent, twin.proposer)(twin));
  }

  return {
    propose: {
      lifetimeSeconds: 3600,

      async view(link) {
        const { intent } = link;
        const dao = await linkedDao(context, intent);
        const [made] = await sentThrough(link, await newTwins(dao, intent));
        const { description, shown = description, quorumPercent } = intent.content;
        const { title, summary } = describe(shown);
        const facts = [
          { label: "Summary", text: summary },
          { label: "Quorum for this proposal", text: quorumPercent === undefined ? "" : `${quorumPercent}%` },
        ];
        return {
          heading: "Submit a proposal",
          about: made ?? dao,
          outcome: made && new Over("Already submitted", `This proposal is submitted as ${labelOf(made)}.`).outcome,
          subject: title,
          facts: [...facts.filter(({ text }) => text), ...daoFacts(dao)],
          ...analysisView(intent.insight, contractsOf(dao)),
          description: textOf(intent.content),
          caution: [...intent.notes, "A proposal is public, and cannot be edited here once it is submitted."].join(" "),
          chains: [describeChain(dao.chainId)],
        };
      },

      async next(link, { account }) {
        const { intent } = link;
        const dao = await linkedDao(context, intent);
        const twins = await newTwins(dao, intent);
        const made = twins.find(isSent(intent, account)) ?? (await sentThrough(link, twins))[0];
        if (made) return forestalled(link, dao, made, account);
        const call = await abilityOf(context, dao, "proposing").call(
          context,
          dao,
          account,
          contentFor(dao, intent, account),
        );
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

      async progress(link, attempt, tie) {
        const dao = await linkedDao(context, link.intent);
        const chain = chainOf(context, dao);
        const sent = (await newTwins(dao, link.intent)).filter(isSent(link.intent, attempt.account));
        const own = sent.find(({ proposer }) => proposer === attempt.account);
        if (own && (await caused(chain, attempt, tie, own))) return submitted(link, dao, own);
        const made = own ?? sent[0];
        return made ? forestalled(link, dao, made, attempt.account) : unconfirmed(chain, attempt);
      },

      traceOf: ({ intent: { daoId, content } }) => ({
        eventKey: `propose:${daoId}:${id(toJson([content.description, content.actions]))}`,
      }),

      usedTo: async () => "submit the proposal",
    },
  };
}
