import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { corpus, NEEDS_CORPUS, readCorpus } from "../support/corpus.ts";
import { snapshotJs } from "../support/snapshot-hub.ts";
import { DAY, startSpaceStage } from "../support/space-stage.ts";

// Not on PostgreSQL: the stand-in counts in this process, and can hold it up for longer than Gavel's lease there.
describe.skipIf(!corpus)(`real proposals (${NEEDS_CORPUS})`, () => {
  let stage, hub;

  beforeAll(async () => {
    stage = await startSpaceStage();
    hub = stage.snapshot;
  });
  afterEach(() => expect(stage.complaints().filter((line) => !line.includes("Snapshot's hub"))).toEqual([]));
  afterAll(() => stage.close());

  function replay(space, { id, type, votes, choices, privacy = "" }) {
    const most = Math.max(
      3,
      ...votes.flatMap(({ choice }) => (typeof choice === "object" ? Object.keys(choice).map(Number) : choice)),
    );
    const created = hub.time() - 10 * DAY;
    hub.propose(space, {
      id,
      type,
      privacy,
      created,
      choices: choices ?? Array.from({ length: most }, (_, at) => `Choice ${at + 1}`),
    });
    hub.vote(id, ...votes.map(({ voter, vp, choice }) => ({ voter, vp, choice, created })));
    hub.reveal(id);
  }

  it("shows their recorded totals", async () => {
    const results = readCorpus("snapshot/results.json");
    const { shown } = await stage.space({}, (space) => results.map((result) => replay(space, result)));
    for (const { id, votes, scores_total, top_choice_pct } of results) {
      await stage.soon(() => shown(id)).toMatchObject({ voteCount: votes.length });
      const { turnout, ballot, tallyOverTime } = await shown(id);
      const scores = ballot.options.map(({ score }) => Number(score));
      expect(Number(turnout.power) / scores_total).toBeCloseTo(1, 12);
      expect(((100 * Math.max(...scores)) / Number(turnout.power)).toFixed(1)).toBe(top_choice_pct.toFixed(1));
      // The stored votes, added up by Gavel itself.
      for (const [at, score] of tallyOverTime.at(-1).scores.entries())
        expect(Number(score) / scores_total).toBeCloseTo(scores[at] / scores_total, 10);
    }
  });

  it("shows the scores that snapshot.js gives their ballots, and names every valid one", async () => {
    const ballots = readCorpus("snapshot/ballots.json").filter(({ privacy }) => !privacy);
    const { shown, id: space } = await stage.space({}, (id) => ballots.map((ballot) => replay(id, ballot)));
    expect(ballots.map(({ type }) => type)).toEqual(["approval", "ranked-choice", "quadratic"]);
    for (const { id, type, choices, votes } of ballots) {
      const oracle = new (snapshotJs().utils.voting[type])(
        { choices },
        votes.map(({ choice, vp }) => ({ choice, balance: vp, scores: [vp] })),
        [{}],
      );
      await stage.soon(() => shown(id)).toMatchObject({ voteCount: votes.length });
      const { options } = (await shown(id)).ballot;
      for (const [at, score] of oracle.getScores().entries())
        expect(Number(options[at].score) / oracle.getScoresTotal()).toBeCloseTo(score / oracle.getScoresTotal(), 10);
      const rows = (await (await fetch(`${stage.url}/api/v2/daos/${space}/proposals/${id}/votes.csv`)).text())
        .trim()
        .split("\r\n")
        .slice(1);
      expect(rows.filter((row) => !row.includes(",other,"))).toHaveLength(oracle.getValidVotes().length);
    }
  });
});
