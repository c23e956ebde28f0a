import type { Kysely } from "kysely";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Analysis } from "../../governance/effects/analysis.ts";
import type { GrantTerms } from "../../governance/figures/grants.ts";
import type { ProposalName, Spending } from "../../governance/figures/treasury.ts";
import type { GovernorStatus } from "../../governance/governor/proposal.ts";
import type { Address } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { fromJson, fromNullableJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { NAME_COLUMNS, nameFrom, proposalsOf } from "./stats.ts";

const UNSPENT = ["succeeded", "queued"] as const;
const PASSED = [...UNSPENT, "executed"] as const;

/** What the calldata of passed proposals spends. It is decoded once, and deleted if the actions change. */
export function spendingStore(db: Kysely<Schema>) {
  const decoded = (daoId: number) => proposalsOf(db, daoId).innerJoin("spendings", "proposal_key", "key");

  return {
    /** Passed proposals still to decode. */
    async undecoded(daoId: number, which: "unspent" | "all", limit: number) {
      const rows = await proposalsOf(db, daoId)
        .leftJoin("spendings", "proposal_key", "key")
        .select(["key", "actions", "insight", "status"])
        .where("state", "in", which === "all" ? PASSED : UNSPENT)
        .where("payees", "is", null)
        .limit(limit)
        .execute();
      return rows.map(({ key, actions, insight, status }) => ({
        key,
        executor: fromNullableJson<GovernorStatus>(status)?.executor,
        actions: fromJson<Action[]>(actions),
        analysis: fromNullableJson<Analysis>(insight),
      }));
    },

    async add(daoId: number, found: (Spending & { key: string })[]): Promise<void> {
      const rows = found.map(({ key, spends, payments, payees, mentions, grants }) => ({
        dao_id: daoId,
        proposal_key: key,
        spends: toJson(spends),
        payments: toJson(payments),
        payees: toJson(payees),
        mentions: toJson(mentions),
        grants: grants.length > 0 ? toJson(grants) : null,
      }));
      await db
        .insertInto("spendings")
        .values(rows)
        .onConflict((conflict) =>
          conflict.column("proposal_key").doUpdateSet((eb) => ({ payees: eb.ref("excluded.payees") })),
        )
        .execute();
    },

    /** What each passed proposal spends and names, newest first. */
    async passed(daoId: number): Promise<Pick<Spending, "spends" | "mentions">[]> {
      const rows = await decoded(daoId)
        .select(["spends", "mentions"])
        .where("state", "in", PASSED)
        .orderBy("block_number", "desc")
        .execute();
      return rows.map(({ spends, mentions }) => ({ spends: fromJson(spends), mentions: fromJson(mentions) }));
    },

    /** The grants in the calldata of executed proposals, newest first. */
    async grants(daoId: number): Promise<(GrantTerms & { proposal: ProposalName })[]> {
      const rows = await decoded(daoId)
        .select([...NAME_COLUMNS, "grants"])
        .where("state", "=", "executed")
        .where("grants", "is not", null)
        .orderBy("block_number", "desc")
        .execute();
      return rows.flatMap((row) =>
        fromJson<GrantTerms[]>(row.grants ?? "").map((terms) => ({ ...terms, proposal: nameFrom(row) })),
      );
    },

    /** All whom executed proposals have paid, oldest first. */
    async payees(daoId: number): Promise<Set<Address>> {
      const rows = await decoded(daoId)
        .select("payees")
        .where("state", "=", "executed")
        .orderBy("block_number")
        .execute();
      return new Set(rows.flatMap(({ payees }) => fromNullableJson<Address[]>(payees) ?? []));
    },

    /** Proposals that passed, spend something and have not been executed, newest first. */
    async unspent(dao: Dao) {
      const rows = await decoded(dao.id)
        .select([...NAME_COLUMNS, "spends"])
        .where("state", "in", UNSPENT)
        .where("spends", "!=", "[]")
        .orderBy("block_number", "desc")
        .execute();
      return rows.map((row) => ({ proposal: nameFrom(row), spends: fromJson<Spending["spends"]>(row.spends) }));
    },

    /** The newest executions that paid in the chain's currency, newest first. */
    async paid(daoId: number, limit: number) {
      const rows = await decoded(daoId)
        .innerJoin("milestones", (join) =>
          join
            .onRef("milestones.dao_id", "=", "proposals.dao_id")
            .onRef("milestones.proposal_id", "=", "proposals.proposal_id"),
        )
        .select(["payments", "milestones.block_number as block", "block_time as time"])
        .select("milestones.transaction_hash as transactionHash")
        .where("milestones.dao_id", "=", daoId)
        .where("kind", "=", "executed")
        .where("payments", "!=", "[]")
        .orderBy("milestones.block_number", "desc")
        .limit(limit)
        .execute();
      return rows.map((row) => ({ ...row, payments: fromJson<Spending["payments"]>(row.payments) }));
    },
  };
}
