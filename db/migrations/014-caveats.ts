import { sql } from "kysely";
import type { Migration } from "./migration.ts";

/** As earlier formats stored them. A copy, so that the wording which is shown can change. */
const SENTENCES = {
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

const CODES = new Map(Object.entries(SENTENCES).map(([code, sentence]) => [sentence, code]));

/** A profile's caveats go from sentences to codes. A sentence that has no code is kept, to be shown as it is. */
export const caveatCodes: Migration = async (db) => {
  const { rows } = await sql<{ id: number; profile: string }>`select id, profile from daos`.execute(db);
  for (const row of rows) {
    const profile: { caveats?: string[] } = JSON.parse(row.profile);
    if (!profile.caveats?.length) continue;
    const caveats = profile.caveats.map((text) => CODES.get(text) ?? { text });
    await sql`update daos set profile = ${JSON.stringify({ ...profile, caveats })} where id = ${row.id}`.execute(db);
  }
};
