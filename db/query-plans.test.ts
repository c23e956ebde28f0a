import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { expect, it, vi } from "vitest";
import { newFolder } from "../test/support/folder.ts";
import { seedDao, seedProposal } from "../test/support/seed-stores.ts";
import { openDatabase } from "./database.ts";

// By any other index, each would take as long as the DAO has votes, and SQLite holds up the whole process meanwhile.
it.each([
  ["add them up", (db, proposal) => db.audits.votes(proposal).next()],
  ["forget them", (db, proposal) => db.audits.forgetVotes(proposal)],
  ["score its options", (db, proposal) => db.events.approvals(proposal, proposal.statusBlock)],
])("reaches only a proposal's own votes to %s", async (_, work) => {
  const file = join(newFolder(), "gavel.db");
  const db = await openDatabase(file);
  const proposal = await seedProposal(db, await seedDao(db, 1), 1);
  const prepare = vi.spyOn(Sqlite.prototype, "prepare");
  await work(db, { ...proposal, statusBlock: 200 });
  const [query] = prepare.mock.calls.find(([text]) => text.includes('from "votes"'));
  await db.close();

  const reader = new Sqlite(file);
  const steps = reader.prepare(`explain query plan ${query}`).all(query.match(/\?/g).map(() => 1));
  reader.close();
  expect(steps[0].detail).toContain("votes_by_proposal (dao_id=? AND proposal_id=?");
});
