import { type AttachmentPayload, embedLength } from "discord.js";
import type { Proposal } from "../../governance/known-proposal.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import { drawLine } from "../../governance/text/draw-line.ts";
import { plainLines } from "../../governance/text/plain-lines.ts";
import { type Card, drawCard } from "./draw-card.ts";
import { fitLines, MAX_DESCRIPTION, wholeAddressMarkup } from "./markup.ts";

const MAX_EMBED = 6000;
/** A text up to this long is sure to be shown whole. A longer one is attached as well. */
const SHORT_TEXT = 400;

/** A proposal's card, with its text in place of the summary and the ids by which it can be looked up elsewhere. */
export function drawInFull(proposal: Proposal, dashboardUrl: string | null): Card & { files: AttachmentPayload[] } {
  const { embeds, components } = drawCard(proposal, dashboardUrl);
  const identity = `Id \`${proposal.id}\`\nGovernor ${wholeAddressMarkup(proposal.dao.profile.address)}`;
  const embed = { ...embeds[0], fields: [...(embeds[0]?.fields ?? []), { name: "On the chain", value: identity }] };
  const room = Math.min(MAX_DESCRIPTION, MAX_EMBED - embedLength({ ...embed, description: "" }));

  const text = descriptionText(proposal.description);
  const lines = plainLines(text).filter((line) => line.text !== proposal.title);
  const description = fitLines(lines.map(drawLine), room, () => "…the rest is in the attached file.").trim();
  return {
    embeds: [description ? { ...embed, description } : embed],
    components,
    files: text.length > SHORT_TEXT ? [{ name: "proposal.txt", attachment: Buffer.from(text) }] : [],
  };
}
