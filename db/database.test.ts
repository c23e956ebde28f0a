import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { sql } from "kysely";
import { describe, expect, it, onTestFinished } from "vitest";
import { newDatabase } from "../test/support/database.ts";
import { enterNewFolder } from "../test/support/folder.ts";
import { claimDatabase, withConnection } from "./connection.ts";
import { openDatabase } from "./database.ts";
import { inspectDatabase } from "./inspect.ts";
import { alone, formatOf, LATEST_FORMAT, migrate, tablesOf } from "./migrate.ts";

const OLD = 3;
const FIRST_RELEASE = 8;
const run = (url, statement) => withConnection(url, async ({ db }) => (await sql.raw(statement).execute(db)).rows);
const bytesOf = (url) => (existsSync(url) ? readFileSync(url) : null);

/** A database as a release with only that many migrations left it. */
async function databaseAt(format) {
  const url = await newDatabase(enterNewFolder());
  (await claimDatabase(url))();
  if (format === 0) return url;
  await withConnection(url, (connection) => alone(connection, (within) => migrate(within, 0, format)));
  await run(url, "insert into settings values ('name', 'kept')");
  return url;
}

describe("opening", () => {
  it("sets up a new database with no backup, and inspecting one first changes nothing", async () => {
    const url = await databaseAt(0);
    expect((await inspectDatabase(url)).state).toBe("new");
    expect(await withConnection(url, tablesOf)).toEqual([]);
    const backups = [];
    for (const _time of [1, 2]) await (await openDatabase(url, (file) => backups.push(file))).close();
    expect([backups, (await inspectDatabase(url)).state]).toEqual([[], "current"]);
  });

  it("backs an older database up as it was, then migrates it", async () => {
    const url = await databaseAt(OLD);
    expect((await inspectDatabase(url)).state).toBe("older");
    const backups = [];
    const db = await openDatabase(url, (file) => backups.push(file));
    onTestFinished(db.close);
    expect(await db.settings.keep("name", "lost")).toBe("kept");
    expect(await withConnection(url, formatOf)).toBe(LATEST_FORMAT);
    expect(backups).toEqual([expect.stringContaining(`gavel.db.format-${OLD}-`)]);
    expect(await withConnection(backups[0], formatOf)).toBe(OLD);
    expect(await run(backups[0], "select value from settings")).toEqual([{ value: "kept" }]);
  });

  it("opens the first release's rows whole, and has their record checked and their posts sent", async () => {
    const url = await databaseAt(FIRST_RELEASE);
    for (const statement of [
      `insert into daos (chain_id, address, profile, added_block, start_block, history_block)
        values (1, '0xa', '{"chainId":1,"choices":["for","against"]}', 90, 5, 5)`,
      "insert into cursors values (1, 100, 98, 7)",
      "insert into follows (guild_id, dao_id, channel_id) values ('g', 1, 'c')",
      `insert into proposals (dao_id, block_number, log_index, transaction_hash, proposal_id, key, handle, proposer,
        actions, title, summary, vote_start, vote_end, state, status, status_block, description)
        values (1, 95, 0, '0x1', '7', 'k', '7', '0xb', '[]', 'Kept', '', '96', '200', 'active', '{}', 99, '')`,
      `insert into posts (guild_id, dao_id, proposal_key, kind, channel_id, due_ms, created_ms)
        values ('g', 1, 'k', 'card', 'c', 1, 1)`,
    ]) {
      await run(url, statement);
    }
    const db = await openDatabase(url);
    onTestFinished(db.close);
    const [{ dao }] = await db.follows.inServer("g");
    expect(dao).toMatchObject({ startBlock: 5, historyBlock: 5, historyCalls: null });
    expect(await db.cursors.get(1)).toEqual({ block: 100, settled: 98, time: 7 });
    expect(await db.findings.health(dao)).toEqual({ audited: false, hasLeads: false, findings: [], gaps: [] });
    expect(await db.audits.unchecked(dao.id, 10, 0)).toMatchObject([{ title: "Kept", statusBlock: 99 }]);
    expect(await db.analyses.due(dao.id, 0)).toEqual([{ key: "k", outdated: 0 }]);
    expect(await db.outbox.due(2, [], 10)).toMatchObject([{ guildId: "g", kind: "card" }]);
  });

  it("leaves the old format whole when a later migration fails", async () => {
    const url = await databaseAt(OLD);
    await run(url, "create table transfers (id integer)");
    const tables = await withConnection(url, tablesOf);
    await expect(openDatabase(url)).rejects.toThrow(/transfers.* already exists/);
    expect([await withConnection(url, formatOf), await withConnection(url, tablesOf)]).toEqual([OLD, tables]);
  });

  it.each([
    ["a newer release's", LATEST_FORMAT, "insert into migrations values (999)", "from a newer release"],
    ["another program's", 0, "create table recipes (id integer)", "another program's tables"],
  ])("refuses %s database untouched", async (_whose, format, statement, words) => {
    const url = await databaseAt(format);
    await run(url, statement);
    const look = async () => [bytesOf(url), readdirSync("."), await withConnection(url, tablesOf)];
    const before = await look();
    await expect(openDatabase(url)).rejects.toThrow(words);
    await expect(inspectDatabase(url)).rejects.toThrow(words);
    expect(await look()).toEqual(before);
  });
});

describe("a SQLite file", () => {
  it("is made with its folder, for its owner's eyes only", async () => {
    enterNewFolder();
    await (await openDatabase("a/b/gavel.db")).close();
    expect(statSync("a/b/gavel.db").mode & 0o077).toBe(0);
  });

  it.each([
    ["notes.txt", "notes.txt is not a SQLite database"],
    ["folder", "cannot write to folder"],
    ["notes.txt/gavel.db", "cannot write to notes.txt/gavel.db"],
  ])("at %s is refused in plain words", async (path, words) => {
    enterNewFolder();
    writeFileSync("notes.txt", "Buy milk. ".repeat(100));
    mkdirSync("folder");
    for (const open of [openDatabase, inspectDatabase]) {
      await expect(open(path)).rejects.toMatchObject({ name: "Refusal", message: expect.stringContaining(words) });
    }
    expect(readFileSync("notes.txt", "utf8")).toBe("Buy milk. ".repeat(100));
  });

  it("is claimed by one at a time, under any of its names", async () => {
    enterNewFolder();
    const release = await claimDatabase("gavel.db");
    symlinkSync("gavel.db", "alias.db");
    await expect(claimDatabase("alias.db")).rejects.toThrow("Another Gavel is running on alias.db");
    release();
    (await claimDatabase("alias.db"))();
  });
});
