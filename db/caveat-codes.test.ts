import { sql } from "kysely";
import { expect, it } from "vitest";
import { wordCaveats } from "../governance/governor/caveats.ts";
import { newDatabase } from "../test/support/database.ts";
import { enterNewFolder } from "../test/support/folder.ts";
import { claimDatabase, withConnection } from "./connection.ts";
import { alone, migrate } from "./migrate.ts";

const STORED = {
  choices: "This governor has its own kinds of vote, so Gavel can neither cast nor count them.",
  tally: "This governor keeps its tally in a way that Gavel cannot read, so no totals are shown.",
  quorum: "This governor sets its quorum in a way that Gavel cannot read, so no quorum is shown.",
  quorumCounts: "This governor does not say which votes count towards quorum, so no progress towards it is shown.",
  modules:
    "Proposals that use a voting module are decided by its rules. Vote on them and execute them on the DAO's own site.",
  token:
    "Gavel could not identify the voting token, so amounts are shown in its smallest unit and balances are not known.",
  clock: "This governor's clock is neither the chain's time nor its block number, so the dates shown may be wrong.",
  fork: "This governor is a fork with rules of its own. A state that it added, such as Vetoed, is shown as unknown.",
  snapshot:
    "This governor picks its own snapshot block, so your voting power on a proposal is not shown before you vote.",
  editable:
    "Proposers here can edit a proposal before voting opens. Gavel shows the text and actions as first submitted.",
};

/** The profiles as they are once a database that held them in that format has been migrated. */
async function migrated(format, profiles) {
  const url = await newDatabase(enterNewFolder());
  (await claimDatabase(url))();
  return withConnection(url, async (connection) => {
    await alone(connection, (within) => migrate(within, 0, format));
    for (const [index, profile] of profiles.entries()) {
      await sql`insert into daos (chain_id, address, profile, added_block)
        values (1, ${`0x${index}`}, ${JSON.stringify(profile)}, 1)`.execute(connection.db);
    }
    await alone(connection, (within) => migrate(within, format));
    const { rows } = await sql`select profile from daos order by id`.execute(connection.db);
    return rows.map(({ profile }) => JSON.parse(profile));
  });
}

it.each([8, 12])("turns the sentences of format %i into codes that read the same", async (format) => {
  // PostgreSQL's own JSON functions would refuse this name.
  const rest = { name: "It's \0 \ud800", features: { tally: null } };
  const profiles = [Object.values(STORED), [], [STORED.snapshot, STORED.fork]].map((caveats) => ({ ...rest, caveats }));
  const after = await migrated(format, profiles);
  expect(after).toEqual([Object.keys(STORED), [], ["snapshot", "fork"]].map((caveats) => ({ ...rest, caveats })));
  expect(after.map(wordCaveats)).toEqual(profiles.map(({ caveats }) => caveats));
});

it("still shows a sentence that has no code, in its place", async () => {
  const caveats = [STORED.token, "This governor is odd.", "constructor", STORED.clock];
  const [profile] = await migrated(8, [{ caveats }]);
  expect(profile.caveats).toEqual(["token", { text: "This governor is odd." }, { text: "constructor" }, "clock"]);
  expect(wordCaveats(profile)).toEqual(caveats);
});
