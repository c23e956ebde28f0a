import { type Kysely, type SqlBool, sql } from "kysely";
import type { Power } from "../../governance/figures/delegates.ts";
import type { Address } from "../../governance/hex.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { batches } from "../batches.ts";
import type { Schema } from "../schema.ts";

/** The block of a power that a reorg may have undone. Any log or reading replaces it. */
const STALE = -1;

const padded = (power: bigint) => power.toString().padStart(78, "0");

function powerFrom(row: Schema["powers"]): Power {
  return { address: row.address, power: BigInt(row.power), block: row.block_number, logIndex: row.log_index };
}

/** Each address's latest voting power, and what it did with it. */
export function delegateStore(db: Kysely<Schema>) {
  const powers = (daoId: number) => db.selectFrom("powers").selectAll().where("dao_id", "=", daoId);
  const votersOn = ({ dao, ref }: Proposal) =>
    db.selectFrom("votes").select("voter").where("dao_id", "=", dao.id).where("proposal_id", "=", ref);
  const count = db.fn.countAll<number>().as("count");

  return {
    /** Keeps the newest for each address, so pages can come in any order. Give them oldest first. */
    async set(daoId: number, found: Power[]): Promise<void> {
      const rows = [...new Map(found.map((each) => [each.address, each])).values()].map((each) => ({
        dao_id: daoId,
        address: each.address,
        power: padded(each.power),
        block_number: each.block,
        log_index: each.logIndex,
      }));
      for (const batch of batches(rows)) {
        await db
          .insertInto("powers")
          .values(batch)
          .onConflict((conflict) =>
            conflict
              .columns(["address", "dao_id"])
              .doUpdateSet(({ ref }) => ({
                power: ref("excluded.power"),
                block_number: ref("excluded.block_number"),
                log_index: ref("excluded.log_index"),
              }))
              .where(
                sql<SqlBool>`(excluded.block_number, excluded.log_index) > (powers.block_number, powers.log_index)`,
              ),
          )
          .execute();
      }
    },

    async markStaleAbove(daoId: number, block: number): Promise<void> {
      const newer = db.updateTable("powers").where("dao_id", "=", daoId).where("block_number", ">", block);
      await newer.set({ block_number: STALE }).execute();
    },

    async stale(daoId: number, limit: number): Promise<Address[]> {
      return (await powers(daoId).where("block_number", "=", STALE).limit(limit).execute()).map((row) => row.address);
    },

    async get(daoId: number, address: Address): Promise<Power | undefined> {
      const row = await powers(daoId).where("address", "=", address).executeTakeFirst();
      return row && powerFrom(row);
    },

    /** Those who have power, the greatest first. */
    async ranked(daoId: number, limit: number, after?: Pick<Power, "power" | "address">): Promise<Power[]> {
      let query = powers(daoId).where("power", ">", padded(0n));
      if (after) query = query.where(sql<SqlBool>`(power, address) < (${padded(after.power)}, ${after.address})`);
      return (await query.orderBy("power", "desc").orderBy("address", "desc").limit(limit).execute()).map(powerFrom);
    },

    /** Those who have not voted on a proposal and have power, or had some since it was made. The greatest first. */
    async yetToVote(proposal: Proposal, limit: number): Promise<Power[]> {
      const rows = await powers(proposal.dao.id)
        .where("address", "not in", votersOn(proposal))
        .where((eb) => eb("power", ">", padded(0n)).or("block_number", ">=", proposal.blockNumber))
        .orderBy("power", "desc")
        .orderBy("address", "desc")
        .limit(limit)
        .execute();
      return rows.map(powerFrom);
    },

    /** Those of a DAO's latest voters who have not voted on this proposal, each with the weight of their last vote. */
    async absentVoters(proposal: Proposal, votes: number): Promise<Pick<Power, "address" | "power">[]> {
      const rows = await db
        .selectFrom("votes")
        .select(["voter", "weight"])
        .where("dao_id", "=", proposal.dao.id)
        .where("voter", "not in", votersOn(proposal))
        .orderBy("block_number", "desc")
        .limit(votes)
        .execute();
      const last = new Map(rows.toReversed().map(({ voter, weight }) => [voter, BigInt(weight)]));
      return [...last].map(([address, power]) => ({ address, power }));
    },

    /** Those who cast the last `votes` votes. */
    async recentVoters(daoId: number, votes: number): Promise<Address[]> {
      const newest = db.selectFrom("votes").select("voter").where("dao_id", "=", daoId).orderBy("block_number", "desc");
      return (await newest.limit(votes).execute()).map((row) => row.voter);
    },

    /** How many proposals each of these addresses voted on, and how many it made. */
    async activity(daoId: number, addresses: Address[]) {
      // No address is empty, and PostgreSQL refuses an empty list.
      const among = ["", ...addresses];
      const voted = await db
        .selectFrom("voter_counts")
        .select(["voter", "proposals"])
        .where("dao_id", "=", daoId)
        .where("voter", "in", among)
        .execute();
      const made = await db
        .selectFrom("proposals")
        .select(["proposer", count])
        .where("proposer", "in", among)
        .where("dao_id", "=", daoId)
        .where("dropped", "=", 0)
        .groupBy("proposer")
        .execute();
      return {
        voted: new Map(voted.map((row) => [row.voter, row.proposals])),
        made: new Map(made.map((row) => [row.proposer, row.count])),
      };
    },

    /** The DAOs in which an address has power, has voted or has proposed. */
    async daosOf(address: Address): Promise<number[]> {
      const rows = await db
        .selectFrom("powers")
        .select("dao_id")
        .where("address", "=", address)
        .where("power", ">", padded(0n))
        .union(db.selectFrom("votes").select("dao_id").where("voter", "=", address))
        .union(db.selectFrom("proposals").select("dao_id").where("proposer", "=", address).where("dropped", "=", 0))
        .union(db.selectFrom("statements").select("dao_id").where("address", "=", address).where("name", "!=", ""))
        .orderBy("dao_id")
        .execute();
      return rows.map((row) => row.dao_id);
    },
  };
}
