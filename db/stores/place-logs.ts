import type { Insertable, Kysely } from "kysely";
import type { Schema } from "../schema.ts";

export type LogTable = "votes" | "milestones";
export type LogRow = Insertable<Schema[LogTable]>;

const TELLING = { votes: ["voter", "choice", "weight"], milestones: ["kind"] } as const;

/** What tells one log from another, whichever node gave it and however that node numbers logs. */
function identityOf(table: LogTable, row: Partial<Schema["votes"] & Schema["milestones"]>): string {
  return [row.block_number, row.transaction_hash, row.proposal_id, ...TELLING[table].map((name) => row[name])].join();
}

async function placeFor<Row extends LogRow>(
  db: Kysely<Schema>,
  table: LogTable,
  daoId: number,
  rows: Row[],
): Promise<Row[]> {
  const stored = await db
    .selectFrom(table)
    .select(["block_number", "log_index", "transaction_hash", "proposal_id", ...TELLING[table]])
    .where("dao_id", "=", daoId)
    .where(
      "block_number",
      ">=",
      rows.reduce((least, row) => Math.min(least, row.block_number), Infinity),
    )
    .where(
      "block_number",
      "<=",
      rows.reduce((most, row) => Math.max(most, row.block_number), 0),
    )
    .execute();
  if (stored.length === 0) return rows;

  const copies = new Map<string, number>();
  const taken = new Set<string>();
  for (const row of stored) {
    const identity = identityOf(table, row);
    copies.set(identity, (copies.get(identity) ?? 0) + 1);
    taken.add(`${row.block_number} ${row.log_index}`);
  }
  return rows.flatMap((row) => {
    const identity = identityOf(table, row);
    const left = copies.get(identity) ?? 0;
    copies.set(identity, left - 1);
    if (left > 0) return [];
    let index = row.log_index;
    while (taken.has(`${row.block_number} ${index}`)) index++;
    taken.add(`${row.block_number} ${index}`);
    return [{ ...row, log_index: index }];
  });
}

/** The rows that are not stored yet, each with an index that is free in its block. Give it whole blocks. */
export async function placeLogs<Row extends LogRow>(db: Kysely<Schema>, table: LogTable, rows: Row[]): Promise<Row[]> {
  const placed: Row[][] = [];
  for (const [daoId, own] of Map.groupBy(rows, (row) => row.dao_id)) placed.push(await placeFor(db, table, daoId, own));
  return placed.flat();
}
