export const MEMBER = { guildId: "1", userId: "7", name: "Ann", serverName: "Orchard" };
export const HUGE = 2n ** 256n - 1n;

const STATUS = { state: "active", tally: { for: HUGE, against: 0n, abstain: 1n }, voteEnd: HUGE };

/** Follows a DAO on a chain of its own, in one channel of one server. Returns the DAO's id. */
export async function seedDao(db, chainId, guildId = MEMBER.guildId, channelId = "10") {
  const daoId = await db.daos.add({ chainId, address: "0xda0", ids: "counted", choices: ["for", "against"] }, 100);
  await db.follows.set(guildId, daoId, channelId);
  return daoId;
}

export function placeOf(daoId, blockNumber, logIndex = 0) {
  return { daoId, blockNumber, logIndex, transactionHash: `0x${blockNumber}`, timestamp: null };
}

export function voteOn({ dao, id }, blockNumber, logIndex = 0, reason = "") {
  const vote = { voter: `0x${blockNumber}a${logIndex}`, choice: "for", weight: HUGE, split: null, reason };
  return { ...placeOf(dao.id, blockNumber, logIndex), proposalId: id, vote };
}

export function addEvents(db, events) {
  return db.transaction((stores) => stores.events.add({ proposals: [], votes: [], milestones: [], ...events }, "live"));
}

/** Stores an open proposal as the follower would, in block 100 + `number`. Its description is not UTF-8. */
export async function seedProposal(db, daoId, number, title = `Proposal ${number}`) {
  const key = `${daoId}-${number}`;
  const content = { actions: [{ target: "0x1", value: HUGE, signature: "", calldata: "0x" }], description: "0x0080e2" };
  const created = { id: BigInt(number), proposer: "0xa", voteStart: 1n, voteEnd: HUGE, ...content };
  const names = { key, handle: `${number}`, title, summary: "" };
  await addEvents(db, { proposals: [{ ...placeOf(daoId, 100 + number), ...created, ...names }] });
  const stored = (await db.statuses.whole([key]))[0];
  const read = { ...stored, status: STATUS, created: { at: number, timepoint: number } };
  await db.statuses.save(read, "live", 100 + number, { clock: "timestamp", at: Number.MAX_SAFE_INTEGER });
  return db.proposals.get(key);
}
