import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { startDiscord } from "../../sandbox/discord/start-discord.ts";
import { freePort } from "../../sandbox/free-port.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { newDatabase } from "./database.ts";
import { ask, nextStep } from "./signing.ts";
import { QUICK_PACE, startHub } from "./snapshot-hub.ts";
import { stageIn } from "./stage.ts";

export const DAY = 86_400;
export const [ALICE, BOB, CAROL, POOR] = [1, 2, 3, 4].map(localAccount);
export const POWERS = { [ALICE.address]: 12.5, [BOB.address]: 7, [CAROL.address]: 7 };

/** An address for each whole number. */
export const voterAt = (number) => `0x${(number + 1).toString(16).padStart(40, "0")}`;

/** Gavel with a Discord and a Snapshot, and no chain at all. */
export async function startSpaceStage({ hub = {}, hubPace = QUICK_PACE, settings = {} } = {}) {
  const [discord, snapshot, port] = await Promise.all([
    startDiscord({ acknowledgeMs: 20_000 }),
    startHub(hub),
    freePort(),
  ]);
  const folder = mkdtempSync(join(tmpdir(), "gavel-"));
  const url = `http://127.0.0.1:${port}`;
  const env = {
    ...{ DISCORD_TOKEN: discord.token, DISCORD_API_URL: discord.apiUrl, SOURCIFY_URL: "off", ...snapshot.settings },
    ...{ PUBLIC_URL: url, PORT: `${port}`, DATABASE_URL: await newDatabase(folder), LOG_LEVEL: "debug", ...settings },
  };
  async function close() {
    await Promise.all([discord.close(), snapshot.close()]);
    rmSync(folder, { recursive: true, force: true });
  }
  const stage = stageIn({ discord, snapshot, url, env, close }, { hubPace });
  await stage.start();
  return withSpaces(stage);
}

/** Adds to a stage what tests of spaces share. */
export function withSpaces(stage) {
  const { discord, snapshot, url } = stage;
  let spaces = 0;

  function server() {
    const guild = discord.createGuild({ name: "Test server" });
    const channel = guild.createChannel("proposals");
    return {
      guild,
      channel,
      moderator: guild.createMember("mod", { moderator: true }),
      member: guild.createMember("member"),
    };
  }

  const api = async (path) => (await fetch(`${url}/api/v2/${path}`)).json();

  return {
    ...stage,
    newServer: server,
    api,

    /** A new space in a new server. `seed` gives it a past. */
    async space(settings = {}, seed = (_id) => {}) {
      const { id } = snapshot.setSpace({ id: `space${++spaces}.eth`, powers: POWERS, ...settings });
      await seed(id);
      const place = server();
      const reply = await place.moderator.command(place.channel, "dao add-space", {
        space: id,
        channel: place.channel,
      });
      expect(reply.text).toContain("Now following");
      return {
        ...place,
        id,
        reply,
        propose: (proposal) => snapshot.propose(id, proposal),
        shown: (ref, rest = "") => api(`daos/${id}/proposals/${ref}${rest}`),
      };
    },

    /** Waits while Gavel asks the hub this many more times how things stand. Each is five seconds on its clock. */
    async polls(count) {
      const polled = () => snapshot.requests.filter(({ body }) => body.includes("mci_gt")).length;
      for (let poll = 0; poll < count; poll++) {
        const before = polled();
        stage.wait(5000);
        await expect.poll(polled).toBeGreaterThan(before);
      }
    },

    /** Polls an expectation, with time passing quickly for Gavel. */
    soon: (read) =>
      expect.poll(() => {
        stage.wait(2000);
        return read();
      }),

    /** Gavel's warnings and errors since this was last asked. */
    complaints: () => stage.logged.splice(0).filter((line) => /"level":("warn"|"error"|[456]0)/.test(line)),
  };
}

export function signStep(wallet, { typedData: { domain, types, message } }) {
  const { EIP712Domain: _, ...own } = types;
  return wallet.signTypedData(domain, own, message);
}

/** Signs a link's step and hands it in once. `again` asks how it stands. */
export async function handIn(link, wallet, more = {}) {
  const step = await nextStep(link, wallet.address, { chainId: 1, ...more });
  if (!step.typedData) throw new Error(step.refusal ?? step.message);
  const attempt = { account: wallet.address, ticket: step.ticket, signature: await signStep(wallet, step) };
  const again = async () => {
    const answer = await ask(link, "progress", attempt);
    return answer.error ? { state: "refused", message: answer.error.message } : answer;
  };
  return { step, first: await again(), again };
}

/** The same, to its end. */
export async function signThrough(link, wallet, more = {}) {
  const { first, again } = await handIn(link, wallet, more);
  const settled = async () => {
    const progress = await again();
    return progress.state !== "waiting" && progress;
  };
  return first.state === "waiting" ? vi.waitUntil(settled, { timeout: 30_000, interval: 200 }) : first;
}
