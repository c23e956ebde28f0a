import { type Kysely, sql } from "kysely";
import type { Listing, ProposalStatus } from "../../governance/proposals/proposal.ts";
import { batches } from "../batches.ts";
import { fromJson } from "../json.ts";
import type { Schema } from "../schema.ts";

/** No read is put off for longer, so a later one was set before the clock stepped back. */
const LONGEST_WAIT_MS = 3_600_000;

/**
 * Something to read from Snapshot's hub: a whole `proposal`, a `check` of whether one has changed, one `vote`, or all
 * the `votes` on a proposal.
 */
export interface HubRead {
  daoId: number;
  kind: Schema["hub_reads"]["kind"];
  ref: string;
  /** How many answers have not settled it. */
  tries: number;
  /** How many requests that held it have failed. */
  failures: number;
  /** Of `votes`, how many the hub says that there are. */
  size: number;
}

export type NewRead = Pick<HubRead, "daoId" | "kind" | "ref"> & { size?: number; dueAt: number | null };

/** The Snapshot follower's work in hand, and the proposals that it watches. */
export function hubReadStore(db: Kysely<Schema>) {
  const just = ({ kind, ref }: Pick<HubRead, "kind" | "ref">) => sql<boolean>`kind = ${kind} and ref = ${ref}`;
  const proposalsOf = (source: string) =>
    db.selectFrom("proposals").where("dao_id", "in", db.selectFrom("daos").select("id").where("source", "=", source));

  return {
    /** One that is there already keeps its tries and its time. */
    async add(reads: NewRead[]): Promise<void> {
      for (const batch of batches(reads)) {
        await db
          .insertInto("hub_reads")
          .values(
            batch.map(({ daoId, kind, ref, size = 0, dueAt }) => ({ dao_id: daoId, kind, ref, size, due_ms: dueAt })),
          )
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
    },

    /** Has all of a DAO's proposals checked, the open ones first. */
    async checkAll(daoId: number, now: number): Promise<void> {
      const proposals = db
        .selectFrom("proposals")
        .select(["dao_id", sql<string>`'check'`.as("kind"), "proposal_id"])
        .select(
          sql<number>`cast(${now} as bigint) - case when state in ('pending', 'active') then 60000 else 0 end`.as(
            "due_ms",
          ),
        )
        .where("dao_id", "=", daoId)
        .where("state", "!=", "cancelled");
      await db
        .insertInto("hub_reads")
        .columns(["dao_id", "kind", "ref", "due_ms"])
        .expression(proposals)
        .onConflict((conflict) =>
          conflict.columns(["kind", "ref"]).doUpdateSet(({ ref }) => ({ due_ms: ref("excluded.due_ms"), tries: 0 })),
        )
        .execute();
    },

    due(kind: HubRead["kind"], now: number, limit: number): Promise<HubRead[]> {
      return db
        .selectFrom("hub_reads")
        .select(["dao_id as daoId", "kind", "ref", "tries", "failures", "size"])
        .where("kind", "=", kind)
        .where((eb) => eb("due_ms", "<=", now).or("due_ms", ">", now + LONGEST_WAIT_MS))
        .orderBy("due_ms")
        .limit(limit)
        .execute();
    },

    /** With `null`, it is given up, and stays as a sign of what is missing. */
    async postpone({ kind, ref, tries, failures }: HubRead, dueAt: number | null): Promise<void> {
      await db.updateTable("hub_reads").set({ tries, failures, due_ms: dueAt }).where(just({ kind, ref })).execute();
    },

    async remove(kind: HubRead["kind"], refs: string[]): Promise<void> {
      for (const batch of batches(refs)) {
        await db.deleteFrom("hub_reads").where("kind", "=", kind).where("ref", "in", batch).execute();
      }
    },

    /** The proposals that were in a request which failed, and have not been read since. */
    async failing(): Promise<string[]> {
      const reads = db.selectFrom("hub_reads").select("ref").where("kind", "=", "proposal").where("failures", ">", 0);
      return (await reads.execute()).map(({ ref }) => ref);
    },

    /** A source's proposals that are stored as flagged. */
    flagged(source: string) {
      return proposalsOf(source)
        .select(["dao_id as daoId", "proposal_id as ref"])
        .where("listing", "like", '%"flagged":true,"deleted":false%')
        .execute();
    },

    async has(read: Pick<HubRead, "kind" | "ref">): Promise<boolean> {
      return (await db.selectFrom("hub_reads").select("ref").where(just(read)).execute()).length > 0;
    },

    /** Of a DAO's proposals, how many have votes still to load, how many votes that is, and how many were given up. */
    loads(daoId: number): Promise<{ waiting: number; votes: number; givenUp: number }> {
      return db
        .selectFrom("hub_reads")
        .select(({ fn }) => [
          fn.count<number>("due_ms").as("waiting"),
          sql<number>`cast(coalesce(sum(case when due_ms is not null then size end), 0) as bigint)`.as("votes"),
          fn.countAll<number>().filterWhere("due_ms", "is", null).as("givenUp"),
        ])
        .where("dao_id", "=", daoId)
        .where("kind", "=", "votes")
        .executeTakeFirstOrThrow();
    },

    /** A source's proposals that have no result yet, and those deleted that would still be open. */
    async unsettled(source: string, time: number) {
      const rows = await proposalsOf(source)
        .select(["dao_id as daoId", "proposal_id as ref", "status", "vote_count as stored"])
        .where("dropped", "=", 0)
        .where("state", "in", ["pending", "active", "counting", "cancelled"])
        .where((eb) => eb("state", "!=", "cancelled").or(sql`cast(vote_end as bigint)`, ">", time))
        .orderBy("proposal_id")
        .execute();
      return rows.map((row) => ({ ...row, status: fromJson<ProposalStatus>(row.status ?? "") }));
    },

    /** The listings of those of these proposals that are stored, by ref. */
    async listings(source: string, refs: string[]): Promise<Map<string, Listing>> {
      const found = new Map<string, Listing>();
      for (const batch of batches(refs)) {
        const rows = await proposalsOf(source)
          .select(["proposal_id", "listing"])
          .where("proposal_id", "in", batch)
          .execute();
        for (const { proposal_id, listing } of rows) if (listing) found.set(proposal_id, JSON.parse(listing));
      }
      return found;
    },
  };
}
