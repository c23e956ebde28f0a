import { expect, it } from "vitest";
import { openDatabase } from "../../db/database.ts";
import { newDatabase } from "../support/database.ts";
import { enterNewFolder } from "../support/folder.ts";
import { loadDatabase, readTables } from "./support/database.ts";
import { PINS } from "./support/world.ts";

/** Columns that hold sentences, which a migration may store in another way. upgrade.test.ts reads them as users do. */
const WORDED: Record<string, string[]> = {
  daos: ["profile"],
  proposals: ["insight"],
  posts: ["problem", "text"],
  role_checks: ["problem"],
  relay_jobs: ["body"],
};

it.each(PINS)("keeps every row and value of %s through its migrations", async (pin) => {
  const url = await newDatabase(enterNewFolder());
  await loadDatabase(pin, url);
  const { migrations: had, ...before } = await readTables(url);
  await (await openDatabase(url)).close();
  const { migrations, ...after } = await readTables(url);

  expect(had.length).toBeGreaterThan(0);
  expect(migrations).toEqual(expect.arrayContaining(had));
  for (const [table, rows] of Object.entries(before)) {
    expect(rows.length, `the rows pinned in ${table}`).toBeGreaterThan(0);
    expect(Object.keys(after)).toContain(table);
    const columns = Object.keys(rows[0]).filter((column) => !WORDED[table]?.includes(column));
    const texts = (some) => some.map((row) => JSON.stringify(columns.map((column) => [column, row[column]]))).sort();
    expect.soft(texts(after[table]), table).toEqual(texts(rows));
  }
});
