import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { cardSaying, cardsIn } from "./channel.ts";
import { linkWallet } from "./signing.ts";

export const DAY_MS = 86_400_000;

let asked = 0;

/** Adds to a server what tests of polls share. */
export function withPolls(stage, server) {
  const { guild, channel, moderator } = server;
  return {
    ...server,

    /** A new member, who has linked these wallets. */
    async voter(...wallets) {
      const member = guild.createMember(`voter${++asked}`);
      for (const wallet of wallets) expect((await linkWallet(member, channel, wallet)).state).toBe("confirmed");
      return member;
    },

    /** Opens a poll between Oak, Ash and Elm, unless the options say otherwise. */
    async open(options = {}, { by = moderator, where = channel } = {}) {
      const question = options.question ?? `Question ${++asked}?`;
      const reply = await by.command(where, "poll create", { choices: "Oak; Ash; Elm", ...options, question });
      expect(reply.text).toContain("is open until");
      const [poll] = /#[\da-f]{6}/.exec(reply.text);
      const card = await cardSaying(where, poll);
      const text = () => cardsIn(where, poll)[0].text;
      return {
        poll,
        reply,
        card,
        text,
        vote: async (member, choice) => (await member.command(where, "vote", { proposal: poll, choice })).text,

        /** Waits for its card, with the pauses between edits passing quickly. */
        shows: () =>
          expect.poll(() => {
            stage.wait?.(1000);
            return text();
          }),

        async close() {
          expect((await moderator.command(where, "poll close", { poll })).text).toContain("is closed");
          return (await cardSaying(where, poll, "Voting closed")).text;
        },
        file: async () => fileIn(await moderator.command(where, "poll export", { poll })),
      };
    },
  };
}

export const fileIn = async ({ message }) => (await fetch(message.attachments[0].url)).json();

/** Each ballot of an export, as "Oak 5", in whole tokens of these decimals. */
export const ballotsIn = ({ ballots }, decimals = 18) =>
  ballots.map(({ vote, weight }) => `${vote} ${Number(weight) / 10 ** decimals}`);

export function saved({ folder }, file) {
  const path = join(folder, `export-${++asked}.json`);
  writeFileSync(path, JSON.stringify(file));
  return path;
}
