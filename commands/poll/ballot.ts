import { type APIButtonComponent, ButtonStyle, ComponentType, TextInputStyle } from "discord.js";
import { actionButton, menuRow, optionName } from "../../bot/feed/draw-buttons.ts";
import { labelMarkup } from "../../bot/feed/draw-tally.ts";
import { nameMarkup } from "../../bot/feed/markup.ts";
import { typeOf } from "../../governance/ballots/ballot.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { formatPercent, plural } from "../../governance/text/format.ts";
import type { Form, Reply } from "../shared/command.ts";
import { buttonRow, textReply } from "../shared/replies.ts";
import { idsIn, letterOf, MOST_PICKS } from "./picks.ts";

export function pollButton(
  { key }: Proposal,
  label: string,
  verb: string,
  picks = "",
): APIButtonComponent & { custom_id: string } {
  const style = verb === "cast" ? ButtonStyle.Success : ButtonStyle.Secondary;
  return actionButton(label, `poll:${verb}:${key}:${picks}`, style);
}

function markedLines({ ballot }: Proposal, ids: string[]): string[] {
  const name = (id: string) => labelMarkup(ballot.options[Number(id) - 1]?.label ?? "");
  if (typeOf(ballot).asks === "ranking") return ids.map((id, at) => `${at + 1}. ${name(id)}`);
  return [...Map.groupBy(ids, (id) => id)].map(
    ([id, { length }]) =>
      `- ${name(id)}: ${plural(length, "share")}, ${formatPercent(BigInt(length), BigInt(ids.length))}`,
  );
}

/** A ranking or a weighting that is filled in by thumb, one pick at a time. `notes` go below its heading. */
export function drawBallot(proposal: Proposal, picks: string, notes: string[] = []): Reply {
  const { key, ballot } = proposal;
  const [ids, isRanking] = [idsIn(picks), typeOf(ballot).asks === "ranking"];
  const how = isRanking
    ? "Pick your favourite, then your next, for as many as you like."
    : "Each pick gives an option one more share of your vote.";
  const lines = [
    `Your ballot in **${nameMarkup(proposal)}**`,
    ...notes,
    picks ? "Nothing is counted until you press **Cast my vote**." : how,
    ...markedLines(proposal, ids),
  ];

  const left = picks.length < MOST_PICKS ? ballot.options.filter(({ id }) => !isRanking || !ids.includes(id)) : [];
  const menu = menuRow(
    `poll:pick:${key}:${picks}`,
    isRanking ? (picks ? `Your choice number ${ids.length + 1}` : "Your favourite") : "Give a share to…",
    left.map((option) => ({ label: optionName(ballot, option), value: letterOf(option.id) })),
  );
  const buttons = picks
    ? [pollButton(proposal, "Cast my vote", "cast", picks), pollButton(proposal, "Undo", "mark", picks.slice(0, -1))]
    : [];
  return {
    ...textReply(lines),
    components: [...menu, ...buttonRow(...buttons, pollButton(proposal, "Type it instead", "type"))],
  };
}

/** The same by keyboard. */
export function ballotForm({ key, ballot }: Proposal): Form {
  const isRanking = typeOf(ballot).asks === "ranking";
  const input = {
    custom_id: "choice",
    style: TextInputStyle.Short,
    max_length: 1000,
    placeholder: isRanking ? "2, 1" : "1:60, 2:40",
  };
  return {
    custom_id: `poll:type:${key}`,
    title: "Your ballot",
    components: [
      {
        type: ComponentType.TextDisplay,
        content: ballot.options.map(({ label }, at) => `${at + 1}. ${labelMarkup(label)}`).join("\n"),
      },
      {
        type: ComponentType.Label,
        label: isRanking ? "Numbers or names, your favourite first" : "Each option's number and weight",
        component: { type: ComponentType.TextInput, ...input },
      },
    ],
  };
}
