const OR_TURN_OFF = "Allow that, or turn threads off with /dao settings.";

const WORDS = {
  "rate-limit": () => "Discord has asked Gavel to slow down. This mends itself.",
  "no-answer": () => "Discord is not answering. Gavel keeps trying.",
  "channel-gone": () => "The channel has been deleted. Run /dao add again with another channel.",
  "cannot-open-thread": () => `Gavel needs Create Public Threads to open a discussion. ${OR_TURN_OFF}`,
  "cannot-post": () => "Gavel is not allowed to post there. Give it back its permissions.",
  "cannot-edit": () => "Gavel cannot update a message in a thread or forum post. If that is locked, unlock it.",
  "cannot-quote": () => `Gavel needs Send Messages in Threads to post voters' reasons. ${OR_TURN_OFF}`,
  "forum-unsure": () => "Discord did not say whether it made a post. Gavel is finding out.",
  "invalid-fields": (fields: string) =>
    `Discord refused the post as invalid${fields && `, at ${fields}`}. Tell whoever runs Gavel.`,
  refused: (code: string) => `Discord refused the post with code ${code}. Gavel keeps trying.`,
  "own-fault": () => "Gavel met an error of its own and logged it. It keeps trying. Tell whoever runs it.",
};

type Code = keyof typeof WORDS;

/** Why a post is waiting, as it is stored: a code, and after a colon its value. */
export type PostProblemCode = Code | `${Code}:${string}`;

const isCode = (text: string): text is Code => Object.hasOwn(WORDS, text);

/** A stored problem in words. One that has no code, such as what a channel lacks, is in words already. */
export function wordProblem(stored: string): string {
  const [code = "", ...value] = stored.split(":");
  return isCode(code) ? WORDS[code](value.join(":")) : stored;
}
