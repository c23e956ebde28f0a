import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { ENGINE } from "../support/database.ts";
import { SPACE } from "../support/fault-test/space.ts";
import { startWatchedBot } from "../support/fault-test/watched-bot.ts";
import { only, runFaultTest } from "../support/fault-test.ts";
import { startSurroundings } from "../support/stage.ts";

const WAYS = ["subscription", "filter", "ranges"];
const { FAULT_SEED = 1, FAULT_ROUNDS = 10, FAULT_WAY } = process.env;
const [seed, rounds] = [FAULT_SEED, FAULT_ROUNDS].map(Number);
if (FAULT_WAY && !WAYS.includes(FAULT_WAY)) throw new Error(`FAULT_WAY must be one of ${WAYS.join(", ")}.`);
// The ways differ in how logs are fetched and not in how they are stored, so PostgreSQL takes only one.
const ways = FAULT_WAY ? [FAULT_WAY] : ENGINE === "postgres" ? ["filter"] : WAYS;

const CANCELLED = 2n;
const DEFEATED = 3n;
/** A post that met several refusals in a row waits a while before its next try. */
const CATCH_UP = { timeout: 180_000 + rounds * 3000, interval: 250 };
const PATIENT = { timeout: CATCH_UP.timeout * 3 };

const messagesIn = (channel) => [channel, ...channel.threads()].flatMap((place) => place.messages());
const cardsOf = (messages, title) => messages.filter(({ embeds }) => embeds[0]?.title?.endsWith(` ${title}`));
const headlinesOf = (messages, title) =>
  messages
    .filter(({ content }) => content.includes(title))
    .flatMap(({ content }) => /\*\*(\w+)/.exec(content)?.[1] ?? []);
const repeatsIn = (items) => items.filter((item, index) => items.indexOf(item) !== index);

describe.each(ways)("following by %s", (way) => {
  let world, gavel, run, expected;

  beforeAll(
    async () => {
      // The audit runs once in so many polls, and the test waits for it.
      world = await startSurroundings({
        POLL_INTERVAL_MS: "25",
        LOG_LEVEL: "info",
        METRICS_TOKEN: "the-ordeal's-token",
      });
      if (way === "subscription") world.env.RPC_URL = world.rpc.wsUrl;
      world.rpc.faults = only(way);
      gavel = await startWatchedBot(world, way);
      run = await runFaultTest(world, gavel, { way, seed, rounds });
      expected = [];
      for (const { governor, proposals } of run.honest) {
        for (const { id, title } of proposals) {
          const [state] = await governor.read("state", id);
          const result = state === CANCELLED ? "Cancelled" : state === DEFEATED ? "Defeated" : "Passed";
          expected.push({ title, result });
        }
      }
      const total = Object.values(run.faults).reduce((sum, count) => sum + count);
      const synced = run.samples.filter((sample) => sample.synced).length;
      console.info(
        `${way}: ${total} faults, ${expected.length} proposals, ${run.orphans.length} dropped,`,
        `${synced} of ${run.samples.length} samples said "synced"`,
        run.faults,
      );
    },
    180_000 + rounds * 30_000,
  );
  beforeEach(({ onTestFailed }) => {
    onTestFailed(() => console.error(`Gavel's log ends:\n${gavel.running().output().slice(-4000)}`));
  });
  afterAll(async () => {
    await gavel?.kill();
    await world.close();
  });

  it("is told lies about logs, and meets failures of the node, the hub and Discord", () => {
    const kinds = Object.keys(run.faults).filter((kind) => run.faults[kind] > 0);
    const patterns = [/^RPC (empty|cut)-logs/, /^RPC (429|503|cut|garbage)$/, /^Discord (drop|reset)-reply/, /^hub /];
    expect(kinds).toEqual(expect.arrayContaining(patterns.map((pattern) => expect.stringMatching(pattern))));
  });

  it("learns of proposals by that way alone", () => {
    expect(new Set(run.carried)).toEqual(new Set([way]));
  });

  it('never says "synced" over a wrong record once its audit has run', () => {
    expect(run.samples.filter(({ wrong }) => wrong.length > 0)).toEqual([]);
  });

  it("gets each honest DAO back in sync while the node still lies and other governors misbehave", () => {
    expect(run.spells.filter(({ behind }) => behind.length > 0)).toEqual([]);
  });

  it("ends in sync, with the contract's proposals, states, tallies and votes", PATIENT, async () => {
    let tries = 0;
    for (const dao of [...run.honest, run.shifty]) {
      const outcome = async () => {
        const { state, missing } = await gavel.api.sync(dao.governor.address);
        const wrong = await run.differences(dao);
        // What Gavel could not read it tries again ever more rarely.
        if (state !== "synced" && ++tries % 4 === 0) await gavel.skipAhead();
        return { dao: dao.name, state, missing, wrong };
      };
      await expect.poll(outcome, CATCH_UP).toEqual({ dao: dao.name, state: "synced", missing: [], wrong: [] });
    }
  });

  it("gives each proposal exactly one card and its one true result, in each kind of channel", PATIENT, async () => {
    for (const { channel } of run.servers) {
      const wrong = async () => {
        await gavel.hurry();
        const messages = messagesIn(channel);
        return expected.flatMap(({ title, result }) => {
          const cards = cardsOf(messages, title).length;
          const results = headlinesOf(messages, title).filter((word) => /Passed|Defeated|Cancelled/.test(word));
          return cards === 1 && results.join() === result ? [] : [{ in: channel.name, title, cards, results, result }];
        });
      };
      await expect.poll(wrong, CATCH_UP).toEqual([]);
    }
  });

  it(
    "ends with the hub's scores and votes, and one card and one result for each of the space's proposals",
    PATIENT,
    async () => {
      const hub = world.snapshot;
      const get = async (path) => (await fetch(`${world.url}/api/v2/daos/${SPACE}/proposals/${path}`)).json();
      const resultsOf = (channel, title) =>
        headlinesOf(messagesIn(channel), title).filter((word) => /Passed|Defeated|Deleted/.test(word));

      for (const { id, title } of run.space.proposals.filter(({ deleted }) => !deleted)) {
        const isFinal = async () => gavel.hurry().then(() => hub.proposalAt(id).scores_state);
        await expect.poll(isFinal, CATCH_UP).toBe("final");
        const { scores } = hub.proposalAt(id);
        const votes = hub.votesOn(id).map(({ voter, reason }) => `${voter} ${reason}`);
        const posts = [1, scores[0] > scores[1] ? "Passed" : "Defeated"];
        const shown = async () => {
          await gavel.hurry();
          return {
            scores: (await get(id)).ballot?.options.map(({ score }) => score && Number(score)),
            votes: (await get(`${id}/votes`)).items?.map(({ voter, reason }) => `${voter} ${reason}`).toSorted(),
            posts: run.servers.map(({ channel }) => [
              cardsOf(messagesIn(channel), title).length,
              ...resultsOf(channel, title),
            ]),
          };
        };
        await expect
          .poll(shown, { ...CATCH_UP, interval: 500 })
          .toEqual({ scores, votes: votes.toSorted(), posts: [posts, posts, posts] });
      }
      // One that was deleted before Gavel saw it has no card.
      const undeleted = async () => {
        await gavel.hurry();
        const cards = run.space.proposals.flatMap(({ title, deleted }) =>
          deleted ? run.servers.flatMap(({ channel }) => cardsOf(messagesIn(channel), title)) : [],
        );
        return cards.filter(({ text }) => !text.includes("Deleted"));
      };
      await expect.poll(undeleted, CATCH_UP).toEqual([]);
    },
  );

  it("marks the card of each proposal that a reorg dropped", PATIENT, async () => {
    const unmarked = async () => {
      await gavel.hurry();
      return run.servers
        .flatMap(({ channel }) => run.orphans.flatMap(({ title }) => cardsOf(messagesIn(channel), title)))
        .map(({ text }) => text)
        .filter((text) => !text.includes("Dropped"));
    };
    await expect.poll(unmarked, CATCH_UP).toEqual([]);
  });

  it("repeats no card, note, thread or reason", () => {
    for (const { channel } of run.servers) {
      const messages = messagesIn(channel);
      const posts = [...expected, ...run.orphans, ...run.space.proposals].flatMap(({ title }) =>
        [...cardsOf(messages, title).map(() => "Card"), ...headlinesOf(messages, title)]
          .filter((word) => word !== "Withdrawn")
          .map((word) => `${title} ${word}`),
      );
      const reasons = messages.flatMap(({ text }) => text.match(/(?:Reason|Because) \d+/g) ?? []);
      expect(reasons).not.toEqual([]);
      expect(repeatsIn([...posts, ...reasons, ...channel.threads().map(({ name }) => name)])).toEqual([]);
    }
  });
});
