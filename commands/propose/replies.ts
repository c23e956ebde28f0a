import { type APIButtonComponent, type APIEmbed, ButtonStyle, ComponentType } from "discord.js";
import { drawActions, ROOM } from "../../bot/feed/draw-actions.ts";
import { drawText } from "../../bot/feed/draw-in-full.ts";
import { addressMarkup, MAX_FIELD } from "../../bot/feed/markup.ts";
import type { Draft } from "../../bot/propose/drafts.ts";
import type { Preview } from "../../bot/propose/proposing.ts";
import { Impossible } from "../../bot/propose/request.ts";
import type { Refusal } from "../../governance/refusal.ts";
import { defuse, unlinked } from "../../governance/text/defuse.ts";
import { describe, descriptionText } from "../../governance/text/describe.ts";
import type { Reply } from "../shared/command.ts";
import { daoMarkup } from "../shared/membership.ts";
import { buttonRow, linkReply, textReply } from "../shared/replies.ts";
import { fieldsOn } from "./form.ts";

function button({ id }: Draft, label: string, verb: string): APIButtonComponent {
  return { type: ComponentType.Button, style: ButtonStyle.Secondary, label, custom_id: `propose:${verb}:${id}` };
}

function draftButtons(draft: Draft): APIButtonComponent[] {
  const more = fieldsOn("more", draft).length > 0 ? [button(draft, "More options", "more")] : [];
  return [button(draft, "Edit", "edit"), ...more, button(draft, "Check again", "check")];
}

/** Why a draft cannot be submitted as it is, with the ways back into it. */
export function refusalReply(draft: Draft, refusal: Refusal): Reply {
  const { message } = refusal;
  const cause = `❌ ${unlinked(message, 1500)}`;
  if (refusal instanceof Impossible) {
    return textReply([cause, `Your title and text are saved for your next \`/propose ${draft.kind}\`.`]);
  }
  const [option = ""] = message.split(":");
  const where = fieldsOn("more", draft).some(({ name }) => name === option) ? "More options" : "Edit";
  const lines = [
    cause,
    `What you typed is saved. Press **${where}** to change it.`,
    ...(draft.file ? [`For another file, run \`/propose ${draft.kind}\` again: the title and text come back.`] : []),
  ];
  return { ...textReply(lines), components: buttonRow(...draftButtons(draft)) };
}

function drawEmbed({ dao, content, insight, notes }: Preview): APIEmbed {
  const { title } = describe(content.description);
  const fields = [
    ...drawActions({ dao, actions: content.actions, insight }, ROOM.preview).fields,
    { name: "Note", value: defuse(notes.join(" "), MAX_FIELD) },
    { name: "Quorum for this proposal", value: content.quorumPercent === undefined ? "" : `${content.quorumPercent}%` },
  ];
  const embed = { title: defuse(title, 256), fields: fields.filter(({ value }) => value) };
  const description = drawText(embed, title, descriptionText(content.description), "…the rest is under **Edit**.");
  return description ? { ...embed, description } : embed;
}

function standingLines({ dao, needed, standings }: Preview): string[] {
  if (standings.length === 0) return needed ? [`Proposing takes ${unlinked(needed, 150)} of voting power.`] : [];
  return standings.map(
    ({ account, objection }) =>
      `${addressMarkup(dao.profile.chainId, account)}: ${unlinked(objection ?? "Can submit it.", 400)}`,
  );
}

/** The proposal as voters will see it, and the link that submits it. */
export function previewReply(draft: Draft, preview: Preview): Reply {
  const { dao, insight, link } = preview;
  const fails = insight.simulation?.verdict === "fails";
  const lines = [
    `Preview of your proposal to ${daoMarkup(dao)}. Nothing is submitted until you confirm with your wallet.`,
    ...(fails ? ["**As things stand, it could pass but not be carried out.**"] : []),
    ...standingLines(preview),
  ];
  const reply = link
    ? linkReply(lines, fails ? "Submit anyway" : "Submit with your wallet", link)
    : { ...textReply(lines), components: buttonRow(button(draft, "Use another wallet", "any-wallet")) };
  const components = [...(reply.components ?? []), ...buttonRow(...draftButtons(draft))];
  return { ...reply, embeds: [drawEmbed(preview)], components };
}
