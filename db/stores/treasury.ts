import type { Kysely, Selectable } from "kysely";
import { sql } from "kysely";
import type { Transfer } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import { batches } from "../batches.ts";
import type { Schema } from "../schema.ts";

const LISTS = { token: "token_listings", account: "account_listings" } as const;

/** What one server's moderators said of a token, or of a further account that holds the DAO's funds. */
export interface Listing {
  guildId: string;
  address: Address;
  shown: boolean;
}

export function transferFrom(row: Selectable<Schema["transfers"]>): Transfer {
  return {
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
  };
}

/**
 * Token transfers to and from treasuries, junk included, and which tokens and accounts moderators want shown. An empty
 * `account` is the one that the DAO's proposals spend from.
 */
export function treasuryStore(db: Kysely<Schema>) {
  const transfers = (daoId: number, account: Address) =>
    db.selectFrom("transfers").where("dao_id", "=", daoId).where("account", "=", account);

  return {
    async add(daoId: number, found: Transfer[], account = ""): Promise<void> {
      const rows = found.map((each) => ({
        dao_id: daoId,
        account,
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

    async forgetAbove(daoId: number, block: number, account = ""): Promise<void> {
      await db
        .deleteFrom("transfers")
        .where("dao_id", "=", daoId)
        .where("account", "=", account)
        .where("block_number", ">", block)
        .execute();
    },

    /** Every contract that has logged a transfer. */
    async tokens(daoId: number, account = ""): Promise<Address[]> {
      return (await transfers(daoId, account).select("token").distinct().execute()).map((row) => row.token);
    },

    /** The newest transfers of these tokens, newest first. */
    async recent(daoId: number, tokens: Address[], limit: number, account = ""): Promise<Transfer[]> {
      if (tokens.length === 0) return [];
      const rows = await transfers(daoId, account)
        .selectAll()
        .where("token", "in", tokens)
        .orderBy("block_number", "desc")
        .orderBy("log_index", "desc")
        .limit(limit)
        .execute();
      return rows.map(transferFrom);
    },

    /** The listings of the servers that follow a DAO, oldest first, and how many servers do. */
    async listings(daoId: number, of: keyof typeof LISTS = "token"): Promise<{ servers: number; listings: Listing[] }> {
      const follows = db.selectFrom("follows").where("dao_id", "=", daoId);
      const { servers } = await follows.select(db.fn.countAll<number>().as("servers")).executeTakeFirstOrThrow();
      const rows = await db
        .selectFrom(LISTS[of])
        .select(["guild_id", sql<Address>`${sql.ref(of)}`.as("address"), "shown"])
        .where("dao_id", "=", daoId)
        .where("guild_id", "in", follows.select("guild_id"))
        .orderBy("listed_ms")
        .execute();
      const listings = rows.map((row) => ({ guildId: row.guild_id, address: row.address, shown: row.shown === 1 }));
      return { servers, listings };
    },

    async list(
      daoId: number,
      { guildId, address, shown }: Listing,
      now: number,
      of: keyof typeof LISTS = "token",
    ): Promise<void> {
      const values = { shown: shown ? 1 : 0, listed_ms: now };
      await db
        .insertInto(LISTS[of])
        .values({ dao_id: daoId, guild_id: guildId, [of]: address, ...values })
        .onConflict((conflict) => conflict.columns(["dao_id", "guild_id", of]).doUpdateSet(values))
        .execute();
    },
  };
}
