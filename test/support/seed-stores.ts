import { afterAll } from "vitest";
import { openDatabase } from "../../db/database.ts";
import { newDatabase } from "./database.ts";
import { newFolder } from "./folder.ts";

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

export const NOW = 1_800_000_000_000;

/** A database for one test file. `fresh` gives a DAO, a server and a channel that no other test has. */
export async function openStores() {
  const db = await openDatabase(await newDatabase(newFolder(afterAll)));
  afterAll(() => db.close());
  let chains = 0;

  async function fresh() {
    const chainId = 2 ** 40 + ++chains;
    const [guildId, channelId] = [`g${chains}`, `c${chains}`];
    const daoId = await seedDao(db, chainId, guildId, channelId);
    const due = async (now = NOW) => (await db.outbox.due(now, [], 1000)).filter((post) => post.guildId === guildId);
    return { chainId, daoId, guildId, channelId, due, member: { ...MEMBER, guildId } };
  }
  return { db, fresh };
}
