import { verifySignature } from "../../../chain/sign-in/verify-signature.ts";
import type { KeptBallot } from "../../../db/stores/poll-ballots.ts";
import type { Poll } from "../../../db/stores/polls.ts";
import type { Stores } from "../../../db/stores.ts";
import { whyNotChoose } from "../../../governance/ballots/ballot.ts";
import type { Member } from "../../../governance/daos/dao.ts";
import type { Address } from "../../../governance/hex.ts";
import { hashOfTerms, signedBallotsOf } from "../../../governance/polls/signed-ballot.ts";
import { scaleOf } from "../../../governance/polls/terms.ts";
import { whyNoWeight, whyUnknown } from "../../../governance/polls/words.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import { Refusal, refuseIf } from "../../../governance/refusal.ts";
import type { Context } from "../../runtime/context.ts";
import type { Polling } from "../polling.ts";
import type { Clerk } from "./publish.ts";
import { openPollOf, pollOf } from "./stored.ts";
import type { Weigh } from "./taps.ts";

/** A wallet has one ballot. Where each member has one vote, so has a member. */
async function replacedBy(
  { pollBallots }: Stores,
  { key, terms }: Poll,
  member: Member,
  voter: Address,
): Promise<KeptBallot[]> {
  const members = terms.weight.by === "member" ? await pollBallots.ofMember(key, member.userId) : [];
  return [...members, (await pollBallots.get(key, voter)) ?? []].flat();
}

const lastOf = (ballots: KeptBallot[]) => Math.max(0, ...ballots.map(({ signed }) => signed?.sequence ?? 0));

/** How a wallet votes in a signed poll. */
export function signing({ time }: Clerk, weigh: Weigh): Pick<Polling, "offer" | "submit"> {
  async function weightOf(
    { pollWeights }: Stores,
    proposal: Proposal,
    { key, terms }: Poll,
    voter: Address,
  ): Promise<bigint> {
    if (terms.weight.by === "member") return 1n;
    const [wallet] = await pollWeights.of(key, [voter]);
    if (!wallet) throw new Refusal(whyUnknown(proposal, "this account"));
    if (wallet.weight === 0n) throw new Refusal(`${whyNoWeight(proposal, "This account")} Use another account.`);
    return wallet.weight;
  }

  async function prepare(context: Context, proposal: Proposal, member: Member, voter: Address): Promise<Poll> {
    const { db } = context;
    const poll = await openPollOf(db, proposal, time);
    const { roleId, weight } = poll.terms;
    if (weight.by === "member") return poll;
    if (roleId !== null && !(await db.wallets.of(member)).includes(voter)) {
      throw new Refusal("This poll is for a role, so only a wallet that you have linked can vote. Use /link first.");
    }
    await weigh(context, poll, member.userId, [voter]);
    return poll;
  }

  return {
    async offer(context, proposal, member, marked) {
      const { db } = context;
      const poll = await prepare(context, proposal, member, marked.voter);
      const weight = (await weightOf(db, proposal, poll, marked.voter)) * scaleOf(poll.terms);
      const sequence = lastOf(await replacedBy(db, poll, member, marked.voter)) + 1;
      return {
        sequence,
        weight,
        replaces: sequence > 1,
        typedData: signedBallotsOf(poll.terms).typedData({ ...marked, sequence }),
      };
    },

    async submit(context, proposal, member, { choice, ...signed }, check) {
      const { db, chains } = context;
      const { voter, signature, sequence } = signed;
      refuseIf(whyNotChoose(proposal.ballot, choice));
      const { terms, key } = await pollOf(db, proposal);
      const receipt = signedBallotsOf(terms).receiptOf({ ...signed, choice });
      const isThis = (kept: KeptBallot) => kept.signed?.receipt === receipt;

      // A ballot's voter is told apart by the signature alone, or a page could ask how any account voted.
      const chain = chains.get(proposal.dao.chainId);
      const kept = await db.pollBallots.get(key, voter);
      const isRepeat = kept && isThis(kept) && kept.signed?.signature === signature && signature !== "0x";
      if (
        !isRepeat &&
        !(await verifySignature({ account: voter, digest: receipt, signature, ...(chain && { chain }) }))
      ) {
        if (signature !== "0x" || !chain)
          throw new Refusal(
            "That signature is not this wallet's for this ballot, or the poll's text has changed. Sign again.",
          );
        await openPollOf(db, proposal, time);
        return null;
      }
      if (kept && isThis(kept)) return { receipt, weight: kept.weight * scaleOf(terms) };

      await prepare(context, proposal, member, voter);
      await check();
      return db.transaction(async (stores) => {
        const { polls, pollBallots } = stores;
        const poll = await openPollOf(stores, proposal, time);
        if (hashOfTerms(poll.terms) !== hashOfTerms(terms))
          throw new Refusal("The poll's text has just changed. Read it, and sign again.");
        const [weight, replaced] = [
          await weightOf(stores, proposal, poll, voter),
          await replacedBy(stores, poll, member, voter),
        ];
        const taken = { receipt, weight: weight * scaleOf(terms) };
        if (replaced.some(isThis)) return taken;
        if (sequence <= lastOf(replaced))
          throw new Refusal(
            "Another ballot has been cast since this one was made, and stands. Sign again to replace it.",
          );

        for (const { id } of replaced) await pollBallots.remove(key, id);
        await pollBallots.put(poll, member.userId, { id: voter, choice, weight, signed: { ...signed, receipt } });
        await pollBallots.giveWallets(key, voter, [voter]);
        await polls.markChanged(key);
        return taken;
      });
    },
  };
}
