import { type APIEmbed, type AttachmentPayload, embedLength } from "discord.js";
import type { Proposal } from "../../governance/known-proposal.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import { drawLine } from "../../governance/text/draw-line.ts";
import { plainLines } from "../../governance/text/plain-lines.ts";
import { type Card, drawCard } from "./draw-card.ts";
import { fitLines, MAX_DESCRIPTION, wholeAddressMarkup } from "./markup.ts";

const MAX_EMBED = 6000;
/** A text up to this long is sure to be shown whole. A longer one is attached as well. */
const SHORT_TEXT = 400;
const NOT_ATTACHED =
  "-# This may not be the whole text, and Gavel lacks Attach Files in this channel to send it as a file.";

/** A proposal's card, with its text in place of the summary and the ids by which it can be looked up elsewhere. */
export function drawInFull(
  proposal: Proposal,
  dashboardUrl: string | null,
  canAttach: boolean,
): Card & { content?: string; files: AttachmentPayload[] } {
  const { embeds, components } = drawCard(proposal, dashboardUrl);
  const identity = `Id \`${proposal.id}\`\nGovernor ${wholeAddressMarkup(proposal.dao.profile.address)}`;
  const embed = { ...embeds[0], fields: [...(embeds[0]?.fields ?? []), { name: "On the chain", value: identity }] };

  const text = descriptionText(proposal.description);
  const rest = canAttach ? "…the rest is in the attached file." : "…the rest does not fit here.";
  const description = drawText(embed, proposal.title, text, rest);
  const isLong = text.length > SHORT_TEXT;
  return {
    ...(isLong && !canAttach && { content: NOT_ATTACHED }),
    embeds: [description ? { ...embed, description } : embed],
    components,
    files: isLong && canAttach ? [{ name: "proposal.txt", attachment: Buffer.from(text) }] : [],
  };
}

/** A proposal's text below its title, line by line, in the room that `embed` has left. `rest` ends one that is cut. */
export function drawText(embed: APIEmbed, title: string, text: string, rest: string): string {
  const room = Math.min(MAX_DESCRIPTION, MAX_EMBED - embedLength({ ...embed, description: "" }));
  const lines = plainLines(text).filter((line) => line.text !== title);
  return fitLines(lines.map(drawLine), room, () => rest).trim();
}
