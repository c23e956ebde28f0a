import type { Poll } from "../../../db/stores/polls.ts";
import type { Stores } from "../../../db/stores.ts";
import { ZERO_ADDRESS } from "../../../governance/hex.ts";
import { statusOfPoll } from "../../../governance/polls/status.ts";
import { ballotOfPoll } from "../../../governance/polls/terms.ts";
import type { ProposalStatus } from "../../../governance/proposals/proposal.ts";
import type { Context } from "../../runtime/context.ts";
import { sink } from "../sink/sink.ts";

/** What polls are run with. */
export interface Clerk {
  /** The polls' own time, in Unix seconds. */
  time(): number;
  onPosts(): void;
}

/** Stores a poll as a proposal, with the posts that it calls for. Takes a transaction. */
export async function report(
  stores: Stores,
  poll: Poll,
  status: ProposalStatus,
  time: number,
  now: number,
): Promise<void> {
  const { id: ref, question: title, text, opensAt } = poll.terms;
  const dao = await stores.daos.get(poll.daoId);
  if (!dao || !(await stores.polls.markCounted(poll))) return;
  const ballot = ballotOfPoll(poll.terms, poll.authorId);
  const words = { title, text: `# ${title}\n\n${text}`.trim() };
  const proposal = { ref, ...words, ballot, status, proposer: ZERO_ADDRESS, position: opensAt, createdAt: opensAt };
  await sink(stores, dao, { time, proposals: [proposal], votes: [] }, now);
}

/** Closes a poll if its time is up, and has its proposal show what its ballots now come to. */
export async function publish({ db, now }: Context, { time, onPosts }: Clerk, key: string): Promise<void> {
  let poll = await db.polls.get(key);
  if (poll?.closedAt === null && poll.terms.closesAt <= time()) {
    const { closesAt } = poll.terms;
    await db.transaction(({ polls }) => polls.close(key, closesAt));
    poll = await db.polls.get(key);
  }
  if (!poll) return;
  const [counted, stored] = [poll, (await db.proposals.get(key))?.status];
  // A result stands once it has been given. Ballots are read after the poll, so those of a closed one are all there.
  const status =
    stored?.state === "closed" ? stored : statusOfPoll(poll.terms, poll.closedAt, await db.pollBallots.casts(key));
  await db.transaction((stores) => report(stores, counted, status, time(), now()));
  onPosts();
}
