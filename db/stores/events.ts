import { setImmediate } from "node:timers/promises";
import { type Insertable, type Kysely, sql } from "kysely";
import { unsupportedBallot } from "../../governance/ballots/unsupported.ts";
import type { CreatedProposal, Edit, GovernorEvent, GovernorVote } from "../../governance/governor/proposal.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { KnownProposal } from "../../governance/proposals/proposal.ts";
import { batches } from "../batches.ts";
import { insertMany } from "../insert-many.ts";
import { toJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { contentStore } from "./contents.ts";
import { findingStore } from "./findings.ts";
import { type LogRow, type LogTable, placeLogs } from "./place-logs.ts";
import { choiceOn } from "./proposal-rows.ts";
import type { SyncMode } from "./statuses.ts";
import { voteCountStore } from "./vote-counts.ts";

/** What is indexed on demand goes back this far by itself after a reorg. */
const SHALLOW_REORG = 1024;
const NEAR = 64;

/** Where a log stands on its chain. */
export interface Place {
  daoId: number;
  blockNumber: number;
  logIndex: number;
  transactionHash: Hex;
  timestamp: number | null;
}

export type Milestone = Exclude<GovernorEvent["kind"], "created" | "vote">;

/** A page of logs, decoded and sorted by table. */
export interface Events {
  proposals: (Place & CreatedProposal & { key: string; handle: string; title: string; summary: string })[];
  votes: (Place & { proposalId: bigint | string; vote: GovernorVote })[];
  milestones: (Place & { proposalId: bigint; kind: Milestone; edit?: Edit })[];
}

function columnsOf(place: Place, proposalId: bigint | string) {
  return {
    dao_id: place.daoId,
    block_number: place.blockNumber,
    log_index: place.logIndex,
    transaction_hash: place.transactionHash,
    proposal_id: proposalId.toString(),
  };
}

function voteRow(event: Events["votes"][number]): Insertable<Schema["votes"]> {
  const { vote } = event;
  // Spreading `columnsOf` would take several times as long, and votes are nearly all of a DAO's logs.
  return {
    dao_id: event.daoId,
    block_number: event.blockNumber,
    log_index: event.logIndex,
    transaction_hash: event.transactionHash,
    proposal_id: event.proposalId.toString(),
    voter: vote.voter,
    choice: vote.choice,
    weight: vote.weight.toString(),
    split: vote.split && toJson(vote.split),
    reason: vote.reason,
    options: vote.options ?? null,
    block_time: event.timestamp,
  };
}

/** Governors' logs. Storing the same log twice changes nothing. */
export function eventStore(db: Kysely<Schema>) {
  async function addProposal(proposal: Events["proposals"][number], source: SyncMode) {
    // What a reorg can change about a proposal that it drops and then mines again.
    const mined = {
      ...columnsOf(proposal, proposal.id),
      proposer: proposal.proposer,
      vote_start: proposal.voteStart.toString(),
      vote_end: proposal.voteEnd.toString(),
      dropped: 0,
      stale: source,
    };
    // A fork is placed by the hashes that were kept, so it may drop a proposal that never left its block.
    const keptIfUnmoved = sql<number | null>`case when proposals.block_number = excluded.block_number
      and proposals.vote_start = excluded.vote_start and proposals.transaction_hash = excluded.transaction_hash
      then proposals.created_at end`;
    const { key, handle, title, summary, shown } = proposal;
    const module = proposal.module && JSON.stringify(proposal.module);
    const ballot = proposal.module ? JSON.stringify(unsupportedBallot("module")) : null;
    const description = Buffer.from(proposal.description.slice(2), "hex");
    const { numInsertedOrUpdatedRows } = await db
      .insertInto("proposals")
      .values({
        ...mined,
        key,
        handle,
        title,
        summary,
        description,
        shown,
        module,
        ballot,
        actions: toJson(proposal.actions),
      })
      .onConflict((conflict) =>
        conflict
          .column("key")
          .doUpdateSet({ ...mined, created_at: keptIfUnmoved })
          .where("proposals.dropped", "=", 1),
      )
      .executeTakeFirstOrThrow();
    if (numInsertedOrUpdatedRows) return [{ daoId: proposal.daoId, block: proposal.blockNumber }];
    // It was found by its id, ahead of the votes that history has now stored.
    if (source === "history") {
      await db
        .updateTable("proposals")
        .set({ stale: source })
        .where("key", "=", key)
        .where("stale", "is", null)
        .execute();
    }
    return [];
  }

  async function addRows(table: LogTable, given: LogRow[], source: SyncMode) {
    const rows = await placeLogs(db, table, given);
    // History reads a proposal's status after its creation, the oldest of its logs, so its other logs need no mark.
    if (source === "history") await insertMany(db, table, rows);
    else for (const batch of batches(rows)) await addLive(table, batch);
    return rows.map((row) => ({ daoId: row.dao_id, block: row.block_number }));
  }

  async function addLive(table: LogTable, batch: LogRow[]) {
    // As in `insertMany`, so that Discord is answered meanwhile.
    await setImmediate();
    const added = await db
      .insertInto(table)
      .values(batch)
      .onConflict((conflict) => conflict.doNothing())
      .returning(["dao_id", "proposal_id", "block_number", "log_index"])
      .execute();
    if (table === "votes") await voteCountStore(db).noteAdded(added);
    await markStale(added);
  }

  async function markStale(added: { dao_id: number; proposal_id: string }[]) {
    for (const row of new Map(added.map((row) => [`${row.dao_id}:${row.proposal_id}`, row])).values()) {
      const { numUpdatedRows } = await db
        .updateTable("proposals")
        .set({ stale: "live" })
        .where("dao_id", "=", row.dao_id)
        .where("proposal_id", "=", row.proposal_id)
        .executeTakeFirst();
      if (numUpdatedRows === 0n) await findingStore(db).add(row.dao_id, "lead", [BigInt(row.proposal_id)]);
    }
  }

  return {
    /** Stores events, and marks each proposal that they touch as stale. Returns where each new one is. */
    async add(events: Events, source: SyncMode) {
      const added: { daoId: number; block: number }[][] = [];
      const edited = new Map<string, [daoId: number, id: bigint]>();
      const touch = (daoId: number, id: bigint) => edited.set(`${daoId} ${id}`, [daoId, id]);
      for (const proposal of events.proposals) {
        added.push(await addProposal(proposal, source));
        if (added.at(-1)?.length) touch(proposal.daoId, proposal.id);
      }
      added.push(await addRows("votes", events.votes.map(voteRow), source));
      const milestones = events.milestones.map((event) => ({
        ...columnsOf(event, event.proposalId),
        kind: event.kind,
        block_time: event.timestamp,
        actions: event.edit?.actions ? toJson(event.edit.actions) : null,
        description: event.edit?.description ?? null,
        message: event.edit?.message ?? null,
      }));
      added.push(await addRows("milestones", milestones, source));
      if (added.at(-1)?.length)
        for (const { daoId, proposalId, edit } of events.milestones) if (edit) touch(daoId, proposalId);
      for (const [daoId, id] of edited.values()) await contentStore(db).apply(daoId, id);
      return added.flat();
    },

    /** Stores votes whose proposals are about to be stored whole, and so need no mark. */
    async addVotes(votes: Events["votes"]): Promise<void> {
      for (const batch of batches(await placeLogs(db, "votes", votes.map(voteRow)))) {
        await db.insertInto("votes").values(batch).execute();
        await voteCountStore(db).noteAdded(batch);
      }
    },

    /** Undoes every block above `fork`. Its proposals stay, marked as dropped, since they may have cards. */
    async rollBack(chainId: number, fork: number, { depth = 0, head = Number.MAX_SAFE_INTEGER } = {}): Promise<void> {
      await voteCountStore(db).rollBack(chainId, fork);
      const daos = db.selectFrom("daos").select("id").where("chain_id", "=", chainId);
      await contentStore(db).rollBack(chainId, fork, async () => {
        for (const table of ["votes", "milestones"] as const) {
          await db.deleteFrom(table).where("dao_id", "in", daos).where("block_number", ">", fork).execute();
        }
      });
      const proposals = db.updateTable("proposals").where("dao_id", "in", daos);
      await proposals.set({ dropped: 1, stale: "live" }).where("block_number", ">", fork).execute();
      await proposals.set({ stale: "live" }).where("status_block", ">", fork).execute();
      // What the new branch has near where a DAO was added is news. Further down it is history, as it was before.
      const lowered = (column: "added_block" | "from_block", above: number) => {
        const near = sql`case when ${sql.ref(column)} - ${NEAR} > ${fork + above} then ${sql.ref(column)} - ${NEAR} else ${fork + above} end`;
        return sql<number>`case when ${sql.ref(column)} > ${head + above} then ${fork + above} else ${near} end`;
      };
      const added = db.updateTable("daos").where("chain_id", "=", chainId).where("added_block", ">", fork);
      await added.set({ added_block: lowered("added_block", 0) }).execute();
      const follows = db
        .updateTable("follows")
        .where("dao_id", "in", daos)
        .where("from_block", ">", fork + 1);
      await follows.set({ from_block: lowered("from_block", 1) }).execute();
      if (depth <= SHALLOW_REORG && fork >= 0) return;
      for (const table of ["scans", "transfers", "powers"] as const) {
        await db.deleteFrom(table).where("dao_id", "in", daos).execute();
      }
    },

    /** A block in which one of a chain's governors is known or likely to have logged. */
    async knownBlock(chainId: number): Promise<number> {
      const daos = db.selectFrom("daos").where("chain_id", "=", chainId).where("history_block", "is not", null);
      const proposals = db.selectFrom("proposals").where("dao_id", "in", daos.select("id")).where("dropped", "=", 0);
      const newest = await proposals.select(db.fn.max("block_number").as("block")).executeTakeFirst();
      return newest?.block ?? (await daos.select(db.fn.max("start_block").as("block")).executeTakeFirst())?.block ?? 0;
    },

    /** A voter's latest vote on a proposal. */
    voteOf({ dao, ref, ballot }: KnownProposal, voter: Address) {
      // The `+ 0` keeps the database to the index by voter, where it would walk back through all the proposal's votes.
      return db
        .selectFrom("votes")
        .select([
          choiceOn(ballot).as("choice"),
          "weight",
          "transaction_hash as transactionHash",
          "block_number as blockNumber",
        ])
        .select(["ref", "reason", "block_time as time"])
        .where("voter", "=", voter)
        .where("dao_id", "=", dao.id)
        .where("proposal_id", "=", ref)
        .orderBy(sql`block_number + 0`, "desc")
        .executeTakeFirst();
    },

    /** The weight of each set of options that has been approved on a proposal, up to a block. */
    async approvals({ dao, ref }: KnownProposal, block: number): Promise<Map<string, bigint>> {
      const rows = await db
        .selectFrom("votes")
        .select(["options", "weight"])
        .where("dao_id", "=", dao.id)
        .where("proposal_id", "=", ref)
        .where(sql`block_number + 0`, "<=", block)
        .execute();
      const sums = new Map<string, bigint>();
      for (const { options, weight } of rows)
        if (options) sums.set(options, (sums.get(options) ?? 0n) + BigInt(weight));
      return sums;
    },

    milestone({ dao, ref }: KnownProposal, kind: Milestone) {
      return db
        .selectFrom("milestones")
        .select(["transaction_hash as transactionHash", "block_number as blockNumber"])
        .where("dao_id", "=", dao.id)
        .where("proposal_id", "=", ref)
        .where("kind", "=", kind)
        .executeTakeFirst();
    },
  };
}
