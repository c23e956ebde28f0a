import { afterAll, beforeAll, expect, it } from "vitest";
import { cardsIn } from "../support/channel.ts";
import { nextStep } from "../support/signing.ts";
import { DAY, startSpaceStage, voterAt } from "../support/space-stage.ts";

let stage, hub;
let waitedMs = 0;
const times = [];

/** Its limit is the real one. Gavel polls often, but counts its minutes by a clock that the test hurries. */
beforeAll(async () => {
  stage = await startSpaceStage({ hubPace: { pollMs: 200, perMinute: 100 } });
  hub = stage.snapshot;
  hub.controls.fault = ({ service, at }) => void (service === "hub" && times.push(at + waitedMs));
});
afterAll(() => stage.close());

const hurried = (read) =>
  expect.poll(
    () => {
      waitedMs += 1000;
      stage.wait(1000);
      return read();
    },
    { timeout: 80_000 },
  );

async function whileHurrying(work) {
  let isDone = false;
  const done = work.finally(() => {
    isDone = true;
  });
  await hurried(() => isDone).toBe(true);
  return done;
}

it("loads a proposal's votes whole past the hub's offsets, and keeps under its limit while a crowd asks for power", async () => {
  let id;
  const voters = Array.from({ length: 14_500 }, (_, at) => voterAt(at));
  const {
    id: space,
    channel,
    member,
  } = await stage.space({ powers: Object.fromEntries(voters.slice(0, 50).map((voter) => [voter, 1])) }, (space) => {
    const created = hub.time() - DAY;
    id = hub.propose(space, { title: "Crowded", created });
    // More in one second than offsets reach from both ends.
    hub.vote(
      id,
      ...voters.map((voter, at) => ({
        voter,
        choice: 1,
        vp: 1 + (at % 977),
        created: created + Math.max(1, at - 12_500),
      })),
    );
  });
  await hurried(() => cardsIn(channel)).toHaveLength(1);
  const { link } = await whileHurrying(member.command(channel, "vote", { proposal: id, choice: "for" }));
  // All come from one network, so most share their turns with the history, and may be told to try again.
  async function stepOf(voter) {
    const step = await nextStep(link, voter);
    return step.refusal?.includes("asking Snapshot as often as it allows") ? stepOf(voter) : step;
  }
  const steps = await whileHurrying(Promise.all(voters.slice(0, 50).map(stepOf)));
  expect(steps.filter(({ typedData }) => !typedData)).toEqual([]);
  expect(hub.requests.filter(({ body }) => body.includes("vp(")).length).toBeLessThan(50);

  await hurried(async () => (await stage.api(`daos/${space}`)).voteCount).toBe(voters.length);
  await hurried(() => times.length).toBeGreaterThan(150);
  const busiest = Math.max(
    ...times.map((start) => times.filter((time) => time >= start && time < start + 60_000).length),
  );
  expect(busiest).toBeLessThan(100);
});
