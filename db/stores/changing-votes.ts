import { setImmediate } from "node:timers/promises";
import { type Kysely, sql } from "kysely";
import type { Vote } from "../../governance/ballots/ballot.ts";
import { HIDDEN_CHOICE } from "../../governance/ballots/ballot.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { batches } from "../batches.ts";
import type { Schema } from "../schema.ts";
import { voteCountStore } from "./vote-counts.ts";

/** A vote that its voter can replace. Of two, the one with the later `time` stands, and then the higher `ref`. */
export interface ChangingVote extends Omit<Vote, "split"> {
  ref: string;
  proposalRef: string;
  position: number;
  time: number;
}

/** Votes of which each voter has one on a proposal, whichever order they are read in. */
export function changingVoteStore(db: Kysely<Schema>) {
  const counts = voteCountStore(db);

  async function insert(dao: Dao, votes: ChangingVote[]): Promise<void> {
    const ends = await db
      .selectFrom("votes")
      .select(["block_number", db.fn.max("log_index").as("last")])
      .where("dao_id", "=", dao.id)
      .where("block_number", "in", [...new Set(votes.map(({ position }) => position))])
      .groupBy("block_number")
      .execute();
    const last = new Map(ends.map((row) => [row.block_number, row.last]));
    const rows = votes.map(({ ref, proposalRef, position, time, voter, choice, weight, reason }) => {
      const log_index = (last.get(position) ?? -1) + 1;
      last.set(position, log_index);
      const place = { dao_id: dao.id, block_number: position, log_index, transaction_hash: "", block_time: time };
      return { ...place, proposal_id: proposalRef, ref, voter, choice, weight: `${weight}`, reason };
    });
    await db.insertInto("votes").values(rows).execute();
    await counts.noteAdded(rows);
  }

  async function putOn(dao: Dao, proposalRef: string, votes: ChangingVote[]): Promise<void> {
    // The `|| ''` keeps the database to the index by voter, where it would walk through all the proposal's votes.
    const stored = await db
      .selectFrom("votes")
      .selectAll()
      .where(
        "voter",
        "in",
        votes.map(({ voter }) => voter),
      )
      .where("dao_id", "=", dao.id)
      .where(sql`proposal_id || ''`, "=", proposalRef)
      .execute();
    const byVoter = new Map(stored.map((row) => [row.voter, row]));
    const [added, removed]: [ChangingVote[], typeof stored] = [[], []];
    const just = (row: (typeof stored)[number]) =>
      sql<boolean>`dao_id = ${dao.id} and block_number = ${row.block_number} and log_index = ${row.log_index}`;

    for (const vote of votes) {
      const row = byVoter.get(vote.voter);
      const isLater = !row || (vote.time - (row.block_time ?? 0) || Number(vote.ref > (row.ref ?? ""))) > 0;
      // History may have found it a moment before it was announced as news.
      const isNews = row?.ref === vote.ref && row.block_number <= dao.addedBlock && vote.position > dao.addedBlock;
      if (isLater || isNews) {
        added.push(vote);
        if (row) removed.push(row);
      } else if (row.ref === vote.ref && vote.choice !== HIDDEN_CHOICE) {
        const told = { choice: vote.choice, weight: `${vote.weight}` };
        if (told.choice !== row.choice || told.weight !== row.weight)
          await db.updateTable("votes").set(told).where(just(row)).execute();
      }
    }
    if (removed.length > 0) await counts.noteRemoved(dao.id, removed);
    // Before the old ones go, so that no new one takes the place of one that has been counted.
    if (added.length > 0) await insert(dao, added);
    for (const row of removed) await db.deleteFrom("votes").where(just(row)).execute();
  }

  return {
    /** Takes a transaction. */
    async put(dao: Dao, votes: ChangingVote[]): Promise<void> {
      for (const [proposalRef, own] of Map.groupBy(votes, (vote) => vote.proposalRef)) {
        const inOrder = own.toSorted((a, b) => a.time - b.time || (a.ref < b.ref ? -1 : 1));
        for (const batch of batches([...new Map(inOrder.map((vote) => [vote.voter, vote])).values()])) {
          // SQLite never waits, so a page of votes would otherwise keep Discord from being answered.
          await setImmediate();
          await putOn(dao, proposalRef, batch);
        }
      }
    },

    /** How many votes a proposal has, and how many of them are still encrypted. */
    count(daoId: number, proposalRef: string): Promise<{ all: number; hidden: number }> {
      return db
        .selectFrom("votes")
        .select(({ fn }) => [
          fn.countAll<number>().as("all"),
          fn.countAll<number>().filterWhere("choice", "=", HIDDEN_CHOICE).as("hidden"),
        ])
        .where("dao_id", "=", daoId)
        .where("proposal_id", "=", proposalRef)
        .executeTakeFirstOrThrow();
    },
  };
}
