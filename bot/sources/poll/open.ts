import { randomBytes } from "node:crypto";
import type { Stores } from "../../../db/stores.ts";
import type { DaoIdentity } from "../../../governance/daos/dao.ts";
import { statusOfPoll } from "../../../governance/polls/status.ts";
import { POLL_LIMITS, scoreUnitOf, type Terms } from "../../../governance/polls/terms.ts";
import { isOnChain } from "../../../governance/polls/weight.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { Context } from "../../runtime/context.ts";
import { hashOf } from "../../runtime/hash.ts";
import type { NewPoll } from "../polling.ts";
import { keyOf } from "../sink/sink.ts";
import { type Clerk, report } from "./publish.ts";
import { POLL } from "./stored.ts";

const MOST_OPEN_BY_A_MEMBER = 3;

/** The polls of one channel that have one unit share a DAO, which gives them all that a DAO's proposals have. */
function identityOf({ terms: { weight, unit }, author, channelId, parentId, about }: NewPoll): DaoIdentity {
  const own = {
    guildId: author.guildId,
    channelId: parentId ?? channelId,
    about: about && { ref: about.ref, name: about.name },
  };
  const told = { own, unit: scoreUnitOf(unit), chainId: isOnChain(weight) ? weight.chainId : (about?.chainId ?? 1) };
  const ref = `polls-${hashOf([told, channelId]).toLowerCase()}`;
  return { ...told, source: POLL, ref, name: "Poll", noun: "poll", contracts: null, exactTimes: true };
}

async function checkRoom(
  { polls }: Stores,
  { guildId, userId, isModerator }: NewPoll["author"],
  time: number,
): Promise<void> {
  const open = await polls.openIn(guildId, time);
  if (open.length >= POLL_LIMITS.open)
    throw new Refusal(`A server can have ${POLL_LIMITS.open} polls open at once. Use /poll close to make room.`);
  if (isModerator || open.filter(({ authorId }) => authorId === userId).length < MOST_OPEN_BY_A_MEMBER) return;
  throw new Refusal(`You can have ${MOST_OPEN_BY_A_MEMBER} polls open at once. Use /poll close to make room.`);
}

/** Stores a poll and has its card posted. Returns its key. */
export function openPoll({ db, now }: Context, { time }: Clerk, wanted: NewPoll): Promise<string> {
  const { author, channelId, blockHash: hash } = wanted;
  const { guildId } = author;
  const [identity, opensAt] = [identityOf(wanted), time()];
  const terms: Terms = {
    ...wanted.terms,
    id: `0x${randomBytes(32).toString("hex")}`,
    text: "",
    opensAt,
    closesAt: opensAt + wanted.seconds,
  };
  const { weight } = terms;
  const watch =
    hash && isOnChain(weight)
      ? { hash, hasWeighedAll: false, followsToken: null, ledger: { block: weight.block, hash, logs: 0 } }
      : null;

  return db.transaction(async (stores) => {
    const { daos, follows, polls } = stores;
    await checkRoom(stores, author, opensAt);
    const daoId = await daos.addOther(identity, {}, 0);
    await follows.set(guildId, daoId, channelId);
    // A thread cannot have threads.
    const settings = wanted.parentId && (await follows.settings(guildId, daoId));
    if (settings) await follows.configure(guildId, daoId, { ...settings, threads: false });

    const poll = {
      key: keyOf(identity, terms.id),
      daoId,
      guildId,
      authorId: author.userId,
      terms,
      watch,
      closedAt: null,
      revision: 1,
    };
    await polls.add(poll);
    await report(stores, poll, statusOfPoll(terms, null, []), opensAt, now());
    return poll.key;
  });
}
