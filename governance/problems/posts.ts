const OR_TURN_OFF = "Allow that, or turn threads off with /dao settings.";

const list = new Intl.ListFormat("en");

function lacking(where: string, names: string[]): string {
  const permissions = `${list.format(names)} permission${names.length > 1 ? "s" : ""}`;
  return `Gavel lacks the ${permissions} in ${where}. Allow that under Edit Channel > Permissions.`;
}

/** Why a post is waiting, or a channel cannot take one. */
export const POST_PROBLEMS = {
  discordRateLimit: "Discord has asked Gavel to slow down. This mends itself.",
  discordSilent: "Discord is not answering. Gavel keeps trying.",
  ownFault: "Gavel met an error of its own and logged it. It keeps trying. Tell whoever runs it.",

  channelGone: "The channel has been deleted. Run /dao add again with another channel.",
  channelHidden: lacking("that channel", ["View Channel"]),
  channelLacks: (channel: string, ...permissions: string[]) => lacking(`#${channel}`, permissions),
  channelOfWrongType: (channel: string) =>
    `Gavel cannot post in #${channel}. Choose a text, announcement or forum channel.`,
  forumNeedsTag: (channel: string) =>
    `#${channel} requires a tag, and has none that Gavel may use. Add one named Proposal.`,

  cannotOpenThread: `Gavel needs Create Public Threads to open a discussion. ${OR_TURN_OFF}`,
  cannotPost: "Gavel is not allowed to post there. Give it back its permissions.",
  cannotEdit: "Gavel cannot update a message in a thread or forum post. If that is locked, unlock it.",
  cannotQuote: `Gavel needs Send Messages in Threads to post voters' reasons. ${OR_TURN_OFF}`,
  forumUnsure: "Discord did not say whether it made a post. Gavel is finding out.",
  postInvalid: (...fields: string[]) =>
    `Discord refused the post as invalid${fields.length > 0 ? `, at ${fields.join(", ")}` : ""}. Tell whoever runs Gavel.`,
  postRefused: (code: string) => `Discord refused the post with code ${code}. Gavel keeps trying.`,
};
