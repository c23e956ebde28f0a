import { onchainTable } from "ponder";

export const proposal = onchainTable("proposal", (column) => ({
  id: column.bigint().primaryKey(),
  description: column.text().notNull(),
}));

export const vote = onchainTable("vote", (column) => ({
  id: column.text().primaryKey(),
  proposalId: column.bigint().notNull(),
  voter: column.hex().notNull(),
  support: column.integer().notNull(),
  weight: column.bigint().notNull(),
  reason: column.text().notNull(),
}));
