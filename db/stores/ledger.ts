import type { Kysely } from "kysely";
import type { Deposit, PastBalance } from "../../governance/figures/ledger.ts";
import type { Spending, Transfer } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import { fromJson, fromNullableJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { NAME_COLUMNS, nameFrom, proposalsOf } from "./stats.ts";
import { transferFrom } from "./treasury.ts";

/** What a treasury's ledger is made from. */
export function ledgerStore(db: Kysely<Schema>) {
  const transfers = (daoId: number, accounts: Address[], tokens: Address[]) =>
    db
      .selectFrom("transfers")
      .where("dao_id", "=", daoId)
      .where("account", "in", accounts)
      .where("token", "in", ["", ...tokens]);

  return {
    /** The transfers of these tokens after one block and up to another, oldest first. See `treasuryStore` for `accounts`. */
    async transfers(
      daoId: number,
      accounts: Address[],
      tokens: Address[],
      [after, through]: [number, number],
      limit: number,
    ): Promise<Transfer[]> {
      const rows = await transfers(daoId, accounts, tokens)
        .selectAll()
        .where("block_number", ">", after)
        .where("block_number", "<=", through)
        .orderBy("block_number")
        .orderBy("log_index")
        .orderBy("item")
        .limit(limit)
        .execute();
      return rows.map(transferFrom);
    },

    /** The ids of an ERC-1155 that have ever moved. */
    async tokenIds(daoId: number, accounts: Address[], token: Address, limit: number): Promise<bigint[]> {
      const rows = await transfers(daoId, accounts, [token])
        .select("token_id")
        .distinct()
        .orderBy("token_id")
        .limit(limit)
        .execute();
      return rows.flatMap(({ token_id }) => (token_id === null ? [] : BigInt(token_id)));
    },

    /** The proposals that were executed in those blocks, oldest first, with what they paid in the chain's currency. */
    async executions(daoId: number, [after, through]: [number, number]) {
      const rows = await proposalsOf(db, daoId)
        .innerJoin("spendings", "proposal_key", "key")
        .innerJoin("milestones", (join) =>
          join
            .onRef("milestones.dao_id", "=", "proposals.dao_id")
            .onRef("milestones.proposal_id", "=", "proposals.proposal_id"),
        )
        .select([...NAME_COLUMNS, "payments", "payees", "milestones.block_number as block", "block_time as time"])
        .select("milestones.transaction_hash as transactionHash")
        .where("kind", "=", "executed")
        .where("milestones.block_number", ">", after)
        .where("milestones.block_number", "<=", through)
        .orderBy("milestones.block_number")
        .orderBy("milestones.log_index")
        .execute();
      return rows.map((row) => ({
        ...{ block: row.block, time: row.time, transactionHash: row.transactionHash, proposal: nameFrom(row) },
        payments: fromJson<Spending["payments"]>(row.payments),
        payees: fromNullableJson<Address[]>(row.payees) ?? [],
      }));
    },

    /** By `bookKey`. `accounts` names the accounts that were added up. */
    async balances(daoId: number, accounts: string): Promise<Map<string, PastBalance[]>> {
      const rows = await db
        .selectFrom("past_balances")
        .selectAll()
        .where("dao_id", "=", daoId)
        .where("accounts", "=", accounts)
        .execute();
      const balanceFrom = (row: (typeof rows)[number]) => ({
        block: row.block_number,
        amount: BigInt(row.amount),
        deposits: fromNullableJson<Deposit[]>(row.deposits),
      });
      return new Map([...Map.groupBy(rows, ({ asset }) => asset)].map(([asset, own]) => [asset, own.map(balanceFrom)]));
    },

    async keepBalance(
      daoId: number,
      accounts: string,
      asset: string,
      { block, amount, deposits }: PastBalance,
    ): Promise<void> {
      const values = { amount: `${amount}`, deposits: deposits && toJson(deposits) };
      await db
        .insertInto("past_balances")
        .values({ dao_id: daoId, accounts, asset, block_number: block, ...values })
        .onConflict((conflict) => conflict.columns(["dao_id", "accounts", "asset", "block_number"]).doUpdateSet(values))
        .execute();
    },

    async times(daoId: number): Promise<Map<number, number>> {
      const rows = await db.selectFrom("block_times").selectAll().where("dao_id", "=", daoId).execute();
      return new Map(rows.map((row) => [row.block_number, row.block_time]));
    },

    async keepTime(daoId: number, block: number, time: number): Promise<void> {
      await db
        .insertInto("block_times")
        .values({ dao_id: daoId, block_number: block, block_time: time })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    async forgetAbove(daoId: number, block: number): Promise<void> {
      for (const table of ["past_balances", "block_times"] as const)
        await db.deleteFrom(table).where("dao_id", "=", daoId).where("block_number", ">", block).execute();
    },
  };
}
