import { randomUUID } from "node:crypto";
import type { Poll } from "../../../db/stores/polls.ts";
import type { Stores } from "../../../db/stores.ts";
import { whyNotChoose } from "../../../governance/ballots/ballot.ts";
import { sumOf } from "../../../governance/counting/fine.ts";
import { scaleOf } from "../../../governance/polls/terms.ts";
import { type Voter, whyNotEntitled } from "../../../governance/polls/voter.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import { Refusal, refuseIf } from "../../../governance/refusal.ts";
import type { Context } from "../../runtime/context.ts";
import type { Polling, Standing, Tapped } from "../polling.ts";
import type { Clerk } from "./publish.ts";
import { openPollOf } from "./stored.ts";

/** Has those of a member's wallets weighed that have not been. */
export type Weigh = (context: Context, poll: Poll, userId: string, accounts: string[]) => Promise<void>;

/** What a member could cast now: their ballot keeps the wallets that they have unlinked, until another member links one. */
async function placeOf({ wallets, pollBallots, pollWeights }: Stores, { key, terms }: Poll, voter: Voter) {
  const ballots = await pollBallots.ofMember(key, voter.userId);
  const linked = terms.weight.by === "member" ? [] : await wallets.of(voter);
  const weighed = await pollWeights.of(key, linked);
  const joining = weighed.filter(({ weight, ballotId }) => weight > 0n && !ballots.some(({ id }) => id === ballotId));
  const weight = terms.weight.by === "member" ? 1n : sumOf([...ballots, ...joining].map(({ weight }) => weight));
  const standing: Standing = {
    choices: ballots.map(({ choice }) => choice),
    weight: weight === 0n && linked.length === 0 ? null : weight * scaleOf(terms),
    wallets: linked,
    unknown: linked.filter((wallet) => !weighed.some(({ address }) => address === wallet)),
  };
  return { ballots, joining, weight, standing };
}

async function cast(stores: Stores, poll: Poll, voter: Voter, choice: string): Promise<Tapped> {
  const { polls, pollBallots } = stores;
  const {
    ballots: [own],
    joining,
    weight,
    standing,
  } = await placeOf(stores, poll, voter);
  if (weight === 0n) return { ...standing, isCast: false, replaced: null, tookOver: false };

  const id = own?.id ?? randomUUID();
  const left = new Set(joining.flatMap(({ ballotId }) => ballotId ?? []));
  await pollBallots.giveWallets(
    poll.key,
    id,
    joining.map(({ address }) => address),
  );
  for (const other of left) await pollBallots.reweigh(poll.key, other);
  await pollBallots.put(poll, voter.userId, { id, choice, weight, signed: null });
  await polls.markChanged(poll.key);
  return { ...standing, choices: [choice], isCast: true, replaced: own?.choice ?? null, tookOver: left.size > 0 };
}

/** How a member votes with all their linked wallets at once. */
export function tapping({ time }: Clerk, weigh: Weigh): Pick<Polling, "standing" | "tap"> {
  async function prepare(context: Context, proposal: Proposal, voter: Voter, weighs = true): Promise<Poll> {
    const { db } = context;
    const poll = await openPollOf(db, proposal, time);
    refuseIf(whyNotEntitled(proposal, voter));
    if (weighs && poll.terms.weight.by !== "member")
      await weigh(context, poll, voter.userId, await db.wallets.of(voter));
    return poll;
  }

  return {
    async standing(context, proposal, voter, options) {
      return (await placeOf(context.db, await prepare(context, proposal, voter, options?.weighs), voter)).standing;
    },

    async tap(context, proposal, voter, choice) {
      refuseIf(whyNotChoose(proposal.ballot, choice));
      if ((await prepare(context, proposal, voter)).terms.signed)
        throw new Refusal("Ballots in this poll are signed. Press Vote on its card.");
      return context.db.transaction(async (stores) =>
        cast(stores, await openPollOf(stores, proposal, time), voter, choice),
      );
    },
  };
}
