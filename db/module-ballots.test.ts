import { sql } from "kysely";
import { expect, it } from "vitest";
import { unsupportedBallot } from "../governance/ballots/unsupported.ts";
import { newDatabase } from "../test/support/database.ts";
import { enterNewFolder } from "../test/support/folder.ts";
import { claimDatabase, withConnection } from "./connection.ts";
import { alone, migrate } from "./migrate.ts";

const MODULES =
  "Proposals that use a voting module are decided by its rules. Vote on them and execute them on the DAO's own site.";

it("gives the module proposals of the first release their ballot, and has only their cards drawn again", async () => {
  const url = await newDatabase(enterNewFolder());
  (await claimDatabase(url))();
  const rows = await withConnection(url, async (connection) => {
    const { db } = connection;
    await alone(connection, (within) => migrate(within, 0, 8));
    for (const [index, caveats] of [[MODULES], []].entries()) {
      await sql`insert into daos (chain_id, address, profile, added_block)
        values (10, ${`0x${index}`}, ${JSON.stringify({ caveats })}, 1)`.execute(db);
    }
    for (const [key, daoId, actions] of [
      ["a module's", 1, "[]"],
      ["b ordinary", 1, "[{}]"],
      ["c empty", 2, "[]"],
    ]) {
      await sql`insert into proposals (dao_id, block_number, log_index, transaction_hash, proposal_id, key, handle,
          proposer, actions, title, summary, vote_start, vote_end, description)
        values (${daoId}, 1, 0, '0x', '1', ${key}, '1', '0x', ${actions}, '', '', '1', '2', ${Buffer.alloc(1)})`.execute(
        db,
      );
    }
    await alone(connection, (within) => migrate(within, 8));
    return (await sql`select ballot, stale from proposals order by key`.execute(db)).rows;
  });

  expect(rows.map(({ ballot, stale }) => [JSON.parse(ballot), stale])).toEqual([
    [unsupportedBallot("module"), "live"],
    [null, null],
    [null, null],
  ]);
});
