import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { newDatabase } from "../test/support/database.ts";
import { enterNewFolder } from "../test/support/folder.ts";
import { addEvents, MEMBER, seedDao, seedProposal, voteOn } from "../test/support/seed-stores.ts";
import { backUp, restore } from "./backup.ts";
import { claimDatabase, withConnection } from "./connection.ts";
import { openDatabase } from "./database.ts";
import { tablesOf } from "./migrate.ts";

async function open(url) {
  const db = await openDatabase(url);
  onTestFinished(db.close);
  return db;
}

async function filled(url) {
  const db = await open(url);
  const proposal = await seedProposal(db, await seedDao(db, 1), 1, "Ünï 🎉");
  await addEvents(db, { votes: Array.from({ length: 1201 }, (_, index) => voteOn(proposal, 200, index, "Why")) });
  await db.posts.add(proposal, "card", 5);
  await db.wallets.link(MEMBER, "0xa", 5);
  await db.links.add("link", MEMBER, "{}", 5);
  await db.links.addChallenge("link", { nonce: "n" });
  return { db, proposal };
}

/** Every row of every table. */
function contentsOf(url) {
  return withConnection(url, async (connection) => {
    const contents = {};
    for (const table of await tablesOf(connection)) {
      const rows = await connection.db.selectFrom(table).selectAll().execute();
      contents[table] = rows.map((row) => JSON.stringify(row)).sort();
    }
    return contents;
  });
}

it("restores every row from a backup of an open database, and uses no id twice", async () => {
  const folder = enterNewFolder();
  const [url, target] = [await newDatabase(folder), await newDatabase(folder, "restored")];
  const { db, proposal } = await filled(url);
  await db.follows.set("2", proposal.dao.id, "20");
  await db.posts.add(proposal, "open", 5, { guildId: "2" });
  const deleted = (await db.outbox.due(9, [], 9)).find(({ guildId }) => guildId === "2");
  await db.servers.erase("2");

  await backUp(url, "new folder/it's.db");
  expect([readdirSync("new folder"), statSync("new folder/it's.db").mode & 0o077]).toEqual([["it's.db"], 0]);
  await restore("new folder/it's.db", target);
  const contents = await contentsOf(target);
  expect(contents.votes).toHaveLength(1201);
  expect(contents).toEqual(await contentsOf(url));

  const restored = await open(target);
  await restored.posts.add(await seedProposal(restored, proposal.dao.id, 2), "card", 6);
  expect((await restored.outbox.due(9, [], 9)).at(-1).id).toBeGreaterThan(deleted.id);
});

it("copies one moment, while transactions go on", async () => {
  const url = await newDatabase(enterNewFolder());
  const { db, proposal } = await filled(url);
  const addBlock = (block) =>
    db.transaction(async ({ cursors, events }) => {
      await cursors.set(1, { block, settled: block, time: 0 });
      await events.add({ proposals: [], votes: [voteOn(proposal, block)], milestones: [] }, "live");
    });
  await addBlock(201);
  let done = false;
  const copying = backUp(url, "backup.db").finally(() => (done = true));
  for (let block = 202; !done; block++) await addBlock(block);
  await copying;
  const { cursors, votes } = await contentsOf("backup.db");
  expect(votes).toHaveLength(1201 + JSON.parse(cursors[0]).block_number - 200);
});

it("replaces no file with a backup, and makes none of a database that is not there", async () => {
  const url = await newDatabase(enterNewFolder());
  await expect(backUp(url, "backup.db")).rejects.toThrow(/There is no database at|is empty/);
  expect(readdirSync(".")).toEqual([]);
  await open(url);
  writeFileSync("backup.db", "Precious");
  await expect(backUp(url, "backup.db")).rejects.toThrow("backup.db exists already");
  await expect(backUp(url, "backup.db/inside.db")).rejects.toThrow("cannot write to backup.db/inside.db");
  expect(readFileSync("backup.db", "utf8")).toBe("Precious");
});

it("moves the SQLite file of a Gavel only once that has stopped", async () => {
  const target = await newDatabase(enterNewFolder(), "target");
  const release = await claimDatabase("live.db");
  await filled("live.db");
  await expect(restore("live.db", target)).rejects.toThrow("Another Gavel is running on live.db");
  await backUp("live.db", "backup.db");
  await expect(restore("backup.db", "live.db")).rejects.toThrow("Another Gavel is running on live.db");
  release();
  await restore("live.db", target);
  expect(await contentsOf(target)).toEqual(await contentsOf("live.db"));
});

it("sets a crashed SQLite file aside with its log, so that none of it gets into the restored one", async () => {
  enterNewFolder();
  const { db } = await filled("live.db");
  await backUp("live.db", "backup.db");
  await db.wallets.link(MEMBER, "0xb", 6);
  for (const ending of ["", "-wal"]) copyFileSync(`live.db${ending}`, `crashed.db${ending}`);
  const kept = await restore("backup.db", "crashed.db");
  expect(await (await open("crashed.db")).wallets.of(MEMBER)).toEqual(["0xa"]);
  expect(await (await open(kept)).wallets.of(MEMBER)).toEqual(["0xa", "0xb"]);
});

it("moves no folder that DATABASE_URL names by mistake", async () => {
  enterNewFolder();
  await filled("data/gavel.db");
  await expect(restore("data/gavel.db", "data")).rejects.toThrow("cannot write to data");
  expect(readdirSync(".")).toEqual(["data"]);
});

it.each([
  ["missing", null, "There is no database at bad.db"],
  ["empty", () => "", "bad.db is empty"],
  ["text", () => "Buy milk. ".repeat(100), "bad.db is not a SQLite database"],
  ["cut short", (bytes) => bytes.subarray(0, bytes.length / 2), "bad.db is damaged"],
])("restores nothing from a backup that is %s", async (_kind, spoil, words) => {
  const url = await newDatabase(enterNewFolder());
  await filled(url);
  await backUp(url, "backup.db");
  if (spoil) writeFileSync("bad.db", spoil(readFileSync("backup.db")));
  await expect(restore("bad.db", url)).rejects.toThrow(words);
  expect(await contentsOf(url)).toEqual(await contentsOf("backup.db"));
});
