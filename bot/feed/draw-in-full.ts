import { type APIEmbed, type AttachmentPayload, embedLength } from "discord.js";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { textOf } from "../../governance/proposals/proposal.ts";
import { NO_STAGES } from "../../governance/proposals/stages.ts";
import { asMarkdown, withoutProposer } from "../../governance/text/as-markdown.ts";
import { capitalised } from "../../governance/text/format.ts";
import { drawLine, plainLines } from "../../governance/text/plain-lines.ts";
import { type Doing, drawActions, listActions, ROOM } from "./draw-actions.ts";
import { type Card, drawCard } from "./draw-card.ts";
import { fitLines, homeMarkup, MAX_DESCRIPTION } from "./markup.ts";

const MAX_EMBED = 6000;
const NOT_ATTACHED =
  "-# This may not be all of it, and Gavel lacks Attach Files in this channel to send the rest as a file.";

const lettersOf = (text: string) => text.replace(/[^\p{L}\p{N}]/gu, "");

/** The list of all that a proposal does, if a reply has no room for it. */
export function actionFiles(proposal: Doing): AttachmentPayload[] {
  if (drawActions(proposal, ROOM.reply).isWhole) return [];
  return [{ name: "actions.txt", attachment: Buffer.from(listActions(proposal)) }];
}

/**
 * A proposal's card, with its text in place of the summary and the ids by which it can be looked up elsewhere. Unless
 * every letter of the text is shown, it is attached as it was written.
 */
export function drawInFull(
  proposal: Proposal,
  dashboardUrl: string | null,
  canAttach: boolean,
  stages = NO_STAGES,
): Card & { content?: string; files: AttachmentPayload[] } {
  const { embeds, components } = drawCard(proposal, dashboardUrl, ROOM.reply, stages);
  const { dao, ref } = proposal;

  const identity = {
    name: dao.contracts ? "On the chain" : dao.own ? "In Gavel" : "At its source",
    value: `Id \`${ref}\`${dao.own ? "" : `\n${capitalised(dao.noun)} ${homeMarkup(dao)}`}`,
  };
  const embed = { ...embeds[0], fields: [...(embeds[0]?.fields ?? []), identity] };

  const text = textOf(proposal);
  const rest = canAttach ? "…the rest is in the attached file." : "…the rest does not fit here.";
  const description = drawText(embed, proposal.title, asMarkdown(text), rest);
  const written = lettersOf(withoutProposer(text));
  const isWhole = [proposal.title + description, description].some((shown) => lettersOf(shown) === written);
  const original = isWhole || written === "" ? [] : [{ name: "proposal.txt", attachment: Buffer.from(text) }];
  const files = [...original, ...actionFiles(proposal)];
  return {
    ...(files.length > 0 && !canAttach && { content: NOT_ATTACHED }),
    embeds: [description ? { ...embed, description } : embed],
    components,
    files: canAttach ? files : [],
  };
}

/** A proposal's text below its title, line by line, in the room that `embed` has left. `rest` ends one that is cut. */
export function drawText(embed: APIEmbed, title: string, text: string, rest: string): string {
  const room = Math.min(MAX_DESCRIPTION, MAX_EMBED - embedLength({ ...embed, description: "" }));
  const lines = plainLines(text).filter((line) => line.text !== title);
  return fitLines(lines.map(drawLine), room, () => rest).trim();
}
