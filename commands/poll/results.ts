import type { ButtonInteraction, ChatInputCommandInteraction } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { hasRounds, listRounds } from "../../bot/feed/draw-poll.ts";
import { MAX_CONTENT, nameMarkup } from "../../bot/feed/markup.ts";
import { formatPower } from "../../governance/daos/dao.ts";
import { outcomeWords } from "../../governance/proposals/outcome.ts";
import { labelOf, type Proposal } from "../../governance/proposals/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { plural } from "../../governance/text/format.ts";
import type { InServer, Reply } from "../shared/command.ts";
import { canAttach, fileFor, textReply } from "../shared/replies.ts";

type Asked = ChatInputCommandInteraction<InServer> | ButtonInteraction<InServer>;

const LONGEST_LINE = 1000;

const fileName = (proposal: Proposal, ending: string) => `poll-${labelOf(proposal).slice(1)}${ending}`;

function listScores({ ballot, dao, status: { tally } }: Proposal): string[] {
  if (!tally) throw new Refusal("This poll's tally is hidden until it closes.");
  const scores = ballot.options.map(({ id, label }) => ({ label, score: tally[id] ?? 0n }));
  return scores
    .sort((one, other) => Number(other.score - one.score))
    .map(({ label, score }) => `• ${label}: ${formatPower(dao, score)}`);
}

/** Every score, in every round. What does not fit is attached. */
export function countReply(interaction: Asked, proposal: Proposal): Reply {
  const outcome = proposal.status.state === "closed" ? [outcomeWords(proposal)] : [];
  const lines = [...outcome, ...(hasRounds(proposal) ? listRounds(proposal) : listScores(proposal))];
  const shown = [
    `**${nameMarkup(proposal)}**`,
    ...lines.map((line) => (/^Round \d+$/.test(line) ? `**${line}**` : unlinked(line, LONGEST_LINE))),
  ];
  const isCut =
    (shown.join("\n").length > MAX_CONTENT || lines.some(({ length }) => length > LONGEST_LINE / 2)) &&
    canAttach(interaction);
  return {
    ...textReply(shown),
    files: isCut ? [{ name: fileName(proposal, "-count.txt"), attachment: Buffer.from(lines.join("\n")) }] : [],
  };
}

export async function exportReply(interaction: Asked, { polls }: Bot, proposal: Proposal): Promise<Reply> {
  if (!canAttach(interaction)) {
    throw new Refusal(
      "Gavel lacks Attach Files in this channel. Ask a moderator to allow it, or use /poll export in another channel.",
    );
  }
  const file = await polls.fileOf(proposal);
  const json = Buffer.from(`${JSON.stringify(file, null, 1)}\n`);
  const attached = fileFor(interaction, fileName(proposal, ".json"), json, "This poll's ballots");
  const lines = [
    `**${nameMarkup(proposal)}** has ${plural(file.ballots.length, "ballot")}${file.closedAt === null ? " so far" : ""}. The file names no member.`,
    file.poll.signed
      ? `Anyone can recount it with \`gavel verify ${attached.name}\`. To check that your ballot is there, look for your receipt in it.`
      : "Its ballots are not signed, so nobody can check them against the chain.",
  ];
  return { ...textReply(lines), files: [attached] };
}
