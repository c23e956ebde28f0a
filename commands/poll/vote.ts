import type { BaseInteraction } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { choiceMarkup, powerMarkup } from "../../bot/feed/draw-tally.ts";
import { nameMarkup, timeMarkup } from "../../bot/feed/markup.ts";
import { voterOf } from "../../bot/runtime/discord/members.ts";
import type { Standing } from "../../bot/sources/polling.ts";
import { choiceWords, typeOf } from "../../governance/ballots/ballot.ts";
import { shortAddress } from "../../governance/hex.ts";
import { pollRulesOf } from "../../governance/polls/voter.ts";
import { whyNoWeight, whyUnknown } from "../../governance/polls/words.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { type InServer, memberOf, type Reply } from "../shared/command.ts";
import { buttonRow, linkReply, textReply } from "../shared/replies.ts";
import { drawBallot, pollButton } from "./ballot.ts";
import { picksOf } from "./picks.ts";

type Asked = BaseInteraction<InServer>;

export const voteMarkup = ({ ballot }: Proposal, choice: string) =>
  `**${choiceMarkup(ballot, choiceWords(ballot, choice) ?? "")}**`;

const isFilledIn = ({ ballot }: Proposal) => ["ranking", "weights"].includes(typeOf(ballot).asks);

function unknownLines(proposal: Proposal, { unknown }: Standing): string[] {
  return unknown.length > 0 ? [`⚠️ ${unlinked(whyUnknown(proposal, unknown.map(shortAddress).join(", ")), 600)}`] : [];
}

/** Leads a member who has no weight to linking a wallet, and from there back to the vote that they tried. */
async function withoutWeight(
  interaction: Asked,
  { links }: Bot,
  proposal: Proposal,
  standing: Standing,
  choice: string | null,
): Promise<Reply> {
  const { wallets, unknown } = standing;
  const picks = choice === null ? null : picksOf(proposal.ballot, choice);
  const label = picks ? "Cast my vote" : "Open my ballot";
  const why =
    wallets.length === 0
      ? [
          `To vote on **${nameMarkup(proposal)}**, link a wallet first. It is free, and other members cannot see which is yours.`,
        ]
      : [
          ...(unknown.length < wallets.length
            ? [
                unlinked(
                  whyNoWeight(
                    proposal,
                    unknown.length > 0
                      ? "What else you have linked"
                      : `Your linked wallet${wallets.length > 1 ? "s" : ""}`,
                  ),
                  600,
                ),
              ]
            : []),
          ...unknownLines(proposal, standing),
        ];
  const next = `${wallets.length > 0 ? "If you have another wallet, link it, then" : "Then come back and"} press **${label}**${picks && choice ? ` for ${voteMarkup(proposal, choice)}` : ""}.`;
  const link = await links.forSignIn(memberOf(interaction), proposal);
  const reply = linkReply(
    [...(choice === null ? [] : ["**Your vote is not counted yet.**"]), ...why, next],
    wallets.length > 0 ? "Link another wallet" : "Link your wallet",
    link,
  );
  reply.components?.[0]?.components.push(pollButton(proposal, label, picks ? "cast" : "mark", picks ?? ""));
  return reply;
}

async function offerToSign(interaction: Asked, { polls }: Bot, proposal: Proposal, choice: string): Promise<Reply> {
  const { standing, link } = await polls.linkFor(
    proposal,
    { ...memberOf(interaction), ...voterOf(interaction.member) },
    choice,
  );
  const { weight, choices, wallets } = standing;
  const lines = [
    `Vote ${voteMarkup(proposal, choice)} on **${nameMarkup(proposal)}**`,
    ...(choices.length > 0
      ? [`So far you have voted ${choices.map((one) => voteMarkup(proposal, one)).join(" and ")}.`]
      : []),
    ...(weight !== null && wallets.length > 0
      ? [`Your linked wallets have ${powerMarkup(proposal, weight)}. Each wallet signs its own ballot.`]
      : []),
    ...unknownLines(proposal, standing),
    "It counts once you sign it with your wallet. That is free, and you get a receipt.",
  ];
  return linkReply(lines, "Sign your ballot", link);
}

/** Casts a choice in a poll, or gives the link on which it is signed. */
export async function castInPoll(interaction: Asked, bot: Bot, proposal: Proposal, choice: string): Promise<Reply> {
  if (pollRulesOf(proposal).signed) return offerToSign(interaction, bot, proposal, choice);
  const tapped = await bot.polls.tap(proposal, voterOf(interaction.member), choice);
  const { isCast, weight, replaced, tookOver } = tapped;
  if (!isCast || weight === null) return withoutWeight(interaction, bot, proposal, tapped, choice);
  const lines = [
    `✅ You voted ${voteMarkup(proposal, choice)} on **${nameMarkup(proposal)}** with ${powerMarkup(proposal, weight)}.`,
    ...(replaced !== null && replaced !== choice ? [`That replaces ${voteMarkup(proposal, replaced)}.`] : []),
    ...(tookOver ? ["A wallet of yours had already voted under another link. It now counts only here."] : []),
    ...unknownLines(proposal, tapped),
    `-# You can change it until ${timeMarkup(proposal.status.closesAt)}.`,
  ];
  return {
    ...textReply(lines),
    ...(isFilledIn(proposal) && { components: buttonRow(pollButton(proposal, "Change my vote", "mark")) }),
  };
}

/** Opens a ranking or a weighting, for a member who could cast it. */
export async function openBallot(interaction: Asked, bot: Bot, proposal: Proposal): Promise<Reply> {
  const standing = await bot.polls.standing(proposal, voterOf(interaction.member));
  const { weight, choices } = standing;
  if (!weight && !pollRulesOf(proposal).signed) return withoutWeight(interaction, bot, proposal, standing, null);
  return drawBallot(proposal, "", [
    ...(weight ? [`You vote with ${powerMarkup(proposal, weight)}.`] : []),
    ...choices.map((choice) => `You have voted ${voteMarkup(proposal, choice)}. That stands until you cast another.`),
  ]);
}
