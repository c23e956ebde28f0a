import type { Kysely } from "kysely";
import type { Transfer } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import { batches } from "../batches.ts";
import type { Schema } from "../schema.ts";

/** What one server's moderators said of a token. */
export interface Listing {
  guildId: string;
  token: Address;
  shown: boolean;
}

/** Token transfers to and from treasuries, junk included, and which tokens moderators want shown. */
export function treasuryStore(db: Kysely<Schema>) {
  const transfers = (daoId: number) => db.selectFrom("transfers").where("dao_id", "=", daoId);

  return {
    async add(daoId: number, found: Transfer[]): Promise<void> {
      const rows = found.map((each) => ({
        dao_id: daoId,
        block_number: each.block,
        log_index: each.logIndex,
        item: each.item,
        block_time: each.time,
        transaction_hash: each.transactionHash,
        token: each.token,
        token_id: each.tokenId?.toString() ?? null,
        amount: each.amount.toString(),
        direction: each.direction,
        counterparty: each.counterparty,
      }));
      for (const batch of batches(rows)) {
        await db
          .insertInto("transfers")
          .values(batch)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
    },

    async forgetAbove(daoId: number, block: number): Promise<void> {
      await db.deleteFrom("transfers").where("dao_id", "=", daoId).where("block_number", ">", block).execute();
    },

    /** Every contract that has logged a transfer. */
    async tokens(daoId: number): Promise<Address[]> {
      return (await transfers(daoId).select("token").distinct().execute()).map((row) => row.token);
    },

    /** The newest transfers of these tokens, newest first. */
    async recent(daoId: number, tokens: Address[], limit: number): Promise<Transfer[]> {
      if (tokens.length === 0) return [];
      const rows = await transfers(daoId)
        .selectAll()
        .where("token", "in", tokens)
        .orderBy("block_number", "desc")
        .orderBy("log_index", "desc")
        .limit(limit)
        .execute();
      return rows.map((row) => ({
        block: row.block_number,
        logIndex: row.log_index,
        item: row.item,
        time: row.block_time,
        transactionHash: row.transaction_hash,
        token: row.token,
        tokenId: row.token_id === null ? null : BigInt(row.token_id),
        amount: BigInt(row.amount),
        direction: row.direction,
        counterparty: row.counterparty,
      }));
    },

    /** The listings of the servers that follow a DAO, oldest first, and how many servers do. */
    async listings(daoId: number): Promise<{ servers: number; listings: Listing[] }> {
      const follows = db.selectFrom("follows").where("dao_id", "=", daoId);
      const { servers } = await follows.select(db.fn.countAll<number>().as("servers")).executeTakeFirstOrThrow();
      const rows = await db
        .selectFrom("token_listings")
        .select(["guild_id", "token", "shown"])
        .where("dao_id", "=", daoId)
        .where("guild_id", "in", follows.select("guild_id"))
        .orderBy("listed_ms")
        .execute();
      const listings = rows.map((row) => ({ guildId: row.guild_id, token: row.token, shown: row.shown === 1 }));
      return { servers, listings };
    },

    async list(daoId: number, { guildId, token, shown }: Listing, now: number): Promise<void> {
      const values = { shown: shown ? 1 : 0, listed_ms: now };
      await db
        .insertInto("token_listings")
        .values({ dao_id: daoId, guild_id: guildId, token, ...values })
        .onConflict((conflict) => conflict.columns(["dao_id", "guild_id", "token"]).doUpdateSet(values))
        .execute();
    },
  };
}
