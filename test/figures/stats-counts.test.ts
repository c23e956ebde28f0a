import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { openDatabase } from "../../db/database.ts";
import { newDatabase } from "../support/database.ts";

const folder = mkdtempSync(join(tmpdir(), "gavel-"));
const db = await openDatabase(await newDatabase(folder));
const VOTERS = ["0xa", "0xb", "0xc", "0xd"];
const START = 100;
const PROPOSAL = {
  ...{ id: 1n, proposer: "0xa", voteStart: 0n, voteEnd: 0n, actions: [], description: "0x" },
  ...{ handle: "1", title: "", summary: "", blockNumber: START, logIndex: 0, transactionHash: "0x" },
};
let chains = 0;

afterAll(async () => {
  await db.close();
  rmSync(folder, { recursive: true });
});

const ballots = fc.array(fc.tuple(fc.constantFrom(...VOTERS), fc.bigInt(1n, 4n)), { minLength: 1, maxLength: 4 });
const step = fc.oneof(
  fc.record({ kind: fc.constantFrom("live", "history", "late"), ballots }),
  fc.record({ kind: fc.constantFrom("count", "count", "reorg"), size: fc.integer({ min: 1, max: 4 }) }),
);

it("keeps the counts of voters exact through history, late logs, fractional votes and reorgs", async () => {
  const exact = fc.asyncProperty(
    fc.array(step, { maxLength: 25, size: "max" }),
    fc.boolean(),
    async (steps, splits) => {
      const chainId = ++chains;
      const daoId = await db.daos.add({ chainId, address: "0x1" }, START);
      const countMore = (limit) => db.transaction(({ stats }) => stats.countMore(daoId, limit));
      const proposals = [{ ...PROPOSAL, daoId, key: `${daoId}` }];
      await db.events.add({ proposals, votes: [], milestones: [] }, "history");
      let [low, high, logIndex, stored] = [START, START, 0, []];

      for (const { kind, ballots, size } of steps) {
        if (kind === "count") await countMore(size);
        else if (kind === "reorg") {
          high = Math.max(START, high - size);
          await db.transaction(({ events }) => events.rollBack(chainId, high));
          stored = stored.filter(({ blockNumber }) => blockNumber <= high);
        } else {
          const blockNumber = kind === "history" ? --low : kind === "live" ? ++high : Math.max(START, high - 1);
          const votes = [];
          for (const [voter, proposalId] of ballots) {
            const again = [...stored, ...votes].some((it) => it.vote.voter === voter && it.proposalId === proposalId);
            const vote = { voter, choice: splits ? "split" : "for", weight: 1n, split: null, reason: "" };
            const place = { daoId, blockNumber, logIndex: logIndex++, transactionHash: "0x", timestamp: null };
            if (splits || !again) votes.push({ ...place, proposalId, vote });
          }
          const source = kind === "history" ? "history" : "live";
          await db.transaction(({ events }) => events.add({ proposals: [], votes, milestones: [] }, source));
          stored.push(...votes);
        }
      }

      while (await countMore(3));
      expect(await db.stats.backlog(daoId, 10)).toBe(0);
      const proposalsOf = (voter) => new Set(stored.filter((it) => it.vote.voter === voter).map((it) => it.proposalId));
      const expected = new Map(
        VOTERS.map((voter) => [voter, proposalsOf(voter).size]).filter(([, count]) => count > 0),
      );
      expect((await db.delegates.activity(daoId, VOTERS)).voted).toEqual(expected);
      expect(await db.stats.voters(daoId, 10)).toEqual({ total: expected.size, active: expected.size });
      // Counted from the one proposal, only those with a vote at or after its block are active.
      const active = new Set(stored.filter(({ blockNumber }) => blockNumber >= START).map(({ vote }) => vote.voter));
      expect((await db.stats.voters(daoId, 1)).active).toBe(active.size);
    },
  );
  await fc.assert(exact, { seed: 7, numRuns: 60 });
});
