import type { Audited } from "../../../../db/stores/audits.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import type { createSetbacks } from "../../../runtime/setbacks.ts";
import type { Following, Level } from "../sync/following.ts";
import { addVote, isSameTally, noVotes } from "./add-up.ts";
import { mendVotes } from "./mend-votes.ts";

const AT_ONCE = 50;
const MENDED_PER_VISIT = 3;

export interface VoteCheck {
  level: Level;
  /** By proposal, for those that could not be mended. */
  setbacks: ReturnType<typeof createSetbacks<string>>;
  /** Otherwise a difference is let be while its blocks are still being read again. */
  thorough: boolean;
}

/** True too where there is nothing to compare: no tally, or votes that a fork counts in a way of its own. */
async function addsUp({ db }: Following, proposal: Audited): Promise<boolean> {
  const tally = proposal.status?.tally;
  if (!tally) return true;
  const sum = noVotes();
  for await (const vote of db.audits.votes(proposal)) if (!addVote(sum, vote)) return true;
  // A holder who overrides their delegate moves the tally with no vote.
  return isSameTally(sum, tally) || (await db.events.milestone(proposal, "changed")) !== undefined;
}

/** Adds up the votes of each proposal whose status has been read since the last time. Returns the blocks of those it found. */
export async function checkVotes(following: Following, dao: GovernorDao, { level, setbacks, thorough }: VoteCheck) {
  const { db, chain } = following;
  const [cursor, gaps] = await Promise.all([db.cursors.get(chain.id), db.gaps.list(chain.id)]);
  const added: number[] = [];
  let mended = 0;

  /** False if it is left to be checked again. */
  async function check(proposal: Audited): Promise<boolean> {
    const { id, key, status, statusBlock, blockNumber } = proposal;
    if (!cursor || statusBlock > cursor.block || setbacks.isResting(key)) return false;
    if (status?.tally && !(await addsUp(following, proposal))) {
      if (!thorough && statusBlock > cursor.settled) return false;
      await db.findings.add(dao.id, "votes", [id]);
      // A gap may explain it. It is noted all the same, or the DAO would pass for whole the moment that the gap closed.
      if (gaps.some(({ from, to }) => from <= statusBlock && to >= blockNumber)) return false;
      if (mended++ >= MENDED_PER_VISIT) return false;
      // Noted first, so that an attempt that throws is not made again at once.
      const isFirst = setbacks.note(key) === 1;
      added.push(...(await mendVotes(following, proposal, status.tally, level)));
      if (!(await addsUp(following, proposal))) {
        // The tally may be what the node got wrong.
        if (isFirst) await db.statuses.markStale(key);
        return false;
      }
    }
    setbacks.forget(key);
    await db.findings.clear(dao.id, ["votes"], id);
    await db.audits.markChecked(proposal);
    return true;
  }

  const seen = new Set<string>();
  for (let left = 0, more = true; more; ) {
    const proposals = await db.audits.unchecked(dao.id, AT_ONCE, left);
    more = proposals.length === AT_ONCE;
    for (const proposal of proposals) {
      if (seen.has(proposal.key) || !(await check(proposal))) left++;
      seen.add(proposal.key);
    }
  }
  return added;
}
