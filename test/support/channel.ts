import { expect } from "vitest";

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
  return notesIn(channel, title).map(({ content }) => /\*\*(.+?):\*\*/.exec(content)?.[1]);
}

/** Waits until the card with this title says `text`, and returns it. */
export async function cardSaying(channel, title, text = "") {
  await expect.poll(() => cardsIn(channel, title)[0]?.text ?? null).toEqual(expect.stringContaining(text));
  return cardsIn(channel, title)[0];
}

export const labelsOf = (message) => message.buttons.map(({ label }) => label);
