import { describeChain } from "../../chain/known-chains.ts";
import type { Address } from "../../governance/hex.ts";
import type { Submission } from "../../governance/proposals/draft.ts";
import { isFlagged, labelOf } from "../../governance/proposals/proposal.ts";
import type { Fact, Progress } from "../../governance/signing/signing.ts";
import { describe, descriptionText } from "../../governance/text/describe.ts";
import { paragraph } from "../../governance/text/format.ts";
import type { IntentHandler, Link } from "../links/intent.ts";
import { linkedDao } from "../links/linked-dao.ts";
import { daoFacts } from "../links/proposal-view.ts";
import { readSignedTicket, signedStep, submitSigned } from "../links/signed-step.ts";

import { waysBack } from "../links/ways-back.ts";
import type { BotContext } from "../sources/source.ts";
import { abilityOf } from "../sources/source.ts";

declare module "../links/intent.ts" {
  interface Intents {
    /** A proposal that is only signed, just as it was previewed. */
    "propose-signed": { daoId: number; content: Submission; facts: Fact[]; notes: string[] };
  }
}

type OwnLink = Link<"propose-signed">;

const TAKEN: Progress = { state: "waiting", message: "Waiting for your proposal to appear. You can leave this page." };

export function signedProposalIntent(context: BotContext): IntentHandler<"propose-signed"> {
  async function open({ intent }: OwnLink) {
    const dao = await linkedDao(context, intent);
    const { signed } = abilityOf(context, dao, "proposing");
    if (!signed) throw new TypeError("This DAO's proposals are transactions.");
    return { dao, signed };
  }

  /** How what an account has submitted through the link stands. `null` if it has submitted nothing. */
  async function made(link: OwnLink, account: Address): Promise<Progress | null> {
    const { dao, signed } = await open(link);
    const key = await signed.madeThrough(context, dao, { linkId: link.id, account });
    const proposal = key && (await context.db.proposals.get(key));
    if (!proposal) return key ? TAKEN : null;
    const sequel = isFlagged(proposal)
      ? "Snapshot has flagged it, so it gets no card."
      : "Gavel posts its card in Discord.";
    const message = `Your proposal is submitted as ${labelOf(proposal)}. ${sequel}`;
    return { state: "confirmed", message, back: await waysBack(context, link.member, proposal) };
  }

  /** The same for any account, since a second wallet would make a second proposal. */
  async function madeByAny(link: OwnLink): Promise<Progress | null> {
    for (const { account } of await context.db.sendings.of(link.id)) {
      const progress = await made(link, account);
      if (progress)
        return progress.state === "confirmed" ? { ...progress, title: "Already submitted", over: "link" } : progress;
    }
    return null;
  }

  return {
    lifetimeSeconds: 3600,

    async view(link) {
      const { content, facts, notes } = link.intent;
      const { dao, signed } = await open(link);
      return {
        heading: "Submit a proposal",
        about: dao,
        subject: describe(content.description).title,
        facts: [...facts, ...daoFacts(dao)],
        actions: [],
        simulation: null,
        description: descriptionText(content.description),
        caution: paragraph(...notes, "A proposal is public. You can delete it afterwards, with /cancel."),
        chains: [describeChain(dao.chainId)],
        offChain: true,
        ...(signed.wantsBlock(context, dao) && { wantsBlock: true }),
      };
    },

    async next(link, signer) {
      const earlier = await madeByAny(link);
      if (earlier) return earlier;
      const { content } = link.intent;
      const { dao, signed } = await open(link);
      const { at, block, note } = await signed.check(context, dao, signer, content);
      return {
        label: "Submit the proposal",
        note: paragraph(note, "You only sign: there is no fee."),
        ...signedStep(signed.signable(context, dao, content, block), link, signer, at, block),
      };
    },

    async progress(link, attempt) {
      const known = await made(link, attempt.account);
      if (known) return known;
      const { dao, signed } = await open(link);
      const block = readSignedTicket(attempt.ticket)?.block ?? 0;
      return submitSigned(signed.signable(context, dao, link.intent.content, block), link, attempt, TAKEN.message);
    },

    traceOf: ({ id }) => ({ eventKey: `propose-signed:${id}`, isFree: true }),
    usedTo: async () => "submit the proposal",
  };
}
