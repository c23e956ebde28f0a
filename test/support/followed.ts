import { expect, onTestFinished } from "vitest";

export const METRICS_TOKEN = "a-token-for-the-metrics";

export const unescaped = ({ text }) => text.replaceAll("\\", "");

/** Has a new server follow a governor until the test ends, and gives ways to see what Gavel makes of it. */
export async function follow(stage, governor, options = {}) {
  const server = await stage.server();
  const { channel, moderator } = server;
  const added = await moderator.command(channel, "dao add", { governor, channel, ...options });
  expect(added.text).toContain("Now following");
  onTestFinished(() => moderator.command(channel, "dao remove"));
  const get = async (path) => (await fetch(`${stage.url}/api/v1/daos/${governor}${path}`)).json();
  const api = () => get("");
  const sync = async () => (await api()).sync;

  return {
    ...server,
    added: unescaped(added),
    get,
    api,
    sync,
    check: async () => unescaped(await moderator.command(channel, "dao check")),
    /** Waits until it says that it is synced, and returns what it had at that very moment. */
    async synced() {
      let dao;
      const state = async () => {
        dao = await api();
        return dao.sync;
      };
      await expect.poll(state, { interval: 100 }).toMatchObject({ state: "synced" });
      return dao;
    },
    /** Waits until it names this as missing. */
    async lacks(words) {
      await expect.poll(async () => (await sync()).missing?.join(" "), { interval: 100 }).toMatch(words);
      expect((await sync()).state).toBe("behind");
    },
  };
}

/** The sum of the samples of a metric whose labels have all these texts. The stage needs `METRICS_TOKEN`. */
export async function metric(stage, name, ...labels) {
  const response = await fetch(`${stage.url}/metrics`, { headers: { authorization: `Bearer ${METRICS_TOKEN}` } });
  const lines = (await response.text()).split("\n");
  const samples = lines.filter((line) => line.startsWith(`${name}{`) && labels.every((label) => line.includes(label)));
  return samples.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

/** Lets the time for a round of the audit pass, and waits for the round. */
export async function auditRound(stage) {
  const before = await metric(stage, "gavel_audits_total");
  stage.wait(60 * Number(stage.env.POLL_INTERVAL_MS));
  await expect.poll(() => metric(stage, "gavel_audits_total"), { interval: 100 }).toBeGreaterThan(before);
}

/** Waits until Gavel has asked for the head this many more times. */
export async function polls(stage, count) {
  const asked = () => stage.rpc.calls.filter(({ params }) => params[0] === "latest").length;
  const before = asked();
  await expect.poll(asked).toBeGreaterThan(before + count);
}

/** Lets so much time pass that a feed is relied on, and no block is read again. */
export async function settle(stage) {
  for (const _step of ["trusted", "settled"]) {
    await polls(stage, 1);
    stage.wait(31_000);
  }
  await polls(stage, 2);
}

/** Starts Gavel anew, so that it has learnt nothing of its nodes. */
export async function restart(stage, settings = {}, meanwhile = async () => {}) {
  await stage.stop();
  Object.assign(stage.env, settings);
  await meanwhile();
  await stage.start();
}
