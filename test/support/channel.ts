import { expect, vi } from "vitest";

/** A channel's cards, or those whose title has this text. */
export function cardsIn(channel, title = "") {
  return channel.messages().filter(({ embeds }) => embeds[0]?.title?.includes(title));
}

/** A channel's notes, or those that have this text. */
export function notesIn(channel, text = "") {
  return channel.messages().filter(({ author, embeds, content }) => author.bot && !embeds[0] && content.includes(text));
}

/** The bold opening of each note about a proposal, in order: "Voting is open", "Passed". */
export function headlinesIn(channel, title) {
  return notesIn(channel, title).flatMap(({ content }) => /^(?:<@&\d+>\s)?\S+ \*\*(.+?):\*\*/.exec(content)?.[1] ?? []);
}

/** Waits until the card with this title says `text`, and returns it. */
export async function cardSaying(channel, title, text = "") {
  const says = () =>
    expect(cardsIn(channel, title)[0]?.text, `the card "${title}"`).toEqual(expect.stringContaining(text));
  await vi.waitFor(says, { timeout: 30_000 });
  return cardsIn(channel, title)[0];
}

/** The labels of the buttons that do something in Discord, leaving out links. */
export const labelsOf = (message) => message.buttons.filter(({ url }) => !url).map(({ label }) => label);

/** The `pinged` of a message that pinged no one. */
export const NOBODY = { everyone: false, users: [], roles: [] };

/** Waits until a channel has a note with this text, and returns it. */
export async function noteSaying(channel, text) {
  await expect.poll(() => notesIn(channel).map(({ content }) => content)).toContainEqual(expect.stringContaining(text));
  return notesIn(channel, text)[0];
}

/** The opening words of each of a channel's notes, in order: "Voting is open", "Quorum reached". */
export function storyOf(channel) {
  return notesIn(channel).map(({ content }) => /[A-Z].*?(?=:\*\*| on #| #)/.exec(content)[0]);
}

/** Waits until a proposal has its thread or forum post, and returns it. */
export async function threadNamed(channel, title) {
  await expect.poll(() => channel.threads().map(({ name }) => name)).toContainEqual(expect.stringContaining(title));
  return channel.threads().find(({ name }) => name.includes(title));
}

/** The voters' reasons that a thread quotes, in order. */
export function reasonsIn(thread) {
  const texts = thread.messages().map(({ embeds }) => embeds[0]?.description ?? "");
  return texts.flatMap((text) => text.match(/(?<=^> ).*/gm) ?? []);
}
