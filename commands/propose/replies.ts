import type { APIButtonComponent, APIEmbed } from "discord.js";
import { drawActions, ROOM } from "../../bot/feed/draw-actions.ts";
import { actionButton, menuRow } from "../../bot/feed/draw-buttons.ts";
import { actionFiles, drawText } from "../../bot/feed/draw-in-full.ts";
import { addressMarkup, fitLines, MAX_FIELD, nameMarkup } from "../../bot/feed/markup.ts";
import type { IssuedLink } from "../../bot/links/links.ts";
import type { Preview } from "../../bot/propose/proposing.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { type Question, WhichColumn } from "../../governance/lists/columns.ts";
import type { DraftKind } from "../../governance/proposals/draft.ts";
import { type Draft, headingOf, Impossible, PartRefusal, partsOf } from "../../governance/proposals/draft.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { textOf } from "../../governance/proposals/proposal.ts";
import type { SharedDraft } from "../../governance/proposals/shared-draft.ts";
import type { Refusal } from "../../governance/refusal.ts";
import { cut } from "../../governance/text/cut.ts";
import { defuse, unlinked } from "../../governance/text/defuse.ts";
import { describe } from "../../governance/text/describe.ts";
import { plural } from "../../governance/text/format.ts";
import { drawLine, plainLines } from "../../governance/text/plain-lines.ts";
import type { Reply } from "../shared/command.ts";
import { daoMarkup } from "../shared/membership.ts";
import { buttonRow, linkReply, textReply } from "../shared/replies.ts";
import { fieldsOn } from "./form.ts";

function button({ id }: Draft, label: string, verb: string): APIButtonComponent {
  return actionButton(label, `propose:${verb}:${id}`);
}

function draftButtons(draft: Draft): APIButtonComponent[] {
  const more = fieldsOn("more", draft).length > 0 ? [button(draft, "More options", "more")] : [];
  return [
    button(draft, "Edit", "edit"),
    ...more,
    button(draft, "Check again", "check"),
    button(draft, "Open the composer", "compose"),
  ];
}

const MOST_OPTIONS = 25;
const ASKING = { address: "Which column has the addresses to pay?", amount: "Which column has the amounts to pay?" };

function columnMenu({ id }: Draft, { role, options }: Question): NonNullable<Reply["components"]> {
  const listed = options.slice(0, MOST_OPTIONS).map(({ choice, label, sample, isChosen }) => ({
    label,
    value: choice,
    description: sample || "Blank",
    default: isChosen,
  }));
  return menuRow(`propose:${role}:${id}`, ASKING[role], listed);
}

/** Why a draft cannot be submitted as it is, with the ways back into it. */
export function refusalReply(draft: Draft, refusal: Refusal): Reply {
  const { message } = refusal;
  if (refusal instanceof WhichColumn) {
    const { question } = refusal;
    const lines = [
      `**${ASKING[question.role]}**`,
      unlinked(message, 1500),
      "Choose one below. What you typed is saved.",
    ];
    return { ...textReply(lines), components: [...columnMenu(draft, question), ...buttonRow(...draftButtons(draft))] };
  }
  const cause = `❌ ${unlinked(message, 1500)}`;
  if (refusal instanceof PartRefusal) {
    return {
      ...textReply([cause, "What you typed is saved. Open the composer to change it."]),
      components: buttonRow(...draftButtons(draft)),
    };
  }
  if (refusal instanceof Impossible && draft.kind !== "mixed") {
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

function drawEmbed({ dao, content, analysis, notes, addendum, facts = [] }: Preview): APIEmbed {
  const { title } = describe(content.shown ?? content.description);
  const fields = [
    ...drawActions({ dao, actions: content.actions, analysis }, ROOM.preview).fields,
    { name: "Payments", value: fitLines(plainLines(addendum).slice(1).map(drawLine), MAX_FIELD).trim() },
    ...facts.flatMap((fact) => ("text" in fact ? { name: fact.label, value: defuse(fact.text, MAX_FIELD) } : [])),
    { name: "Note", value: defuse(notes.join(" "), MAX_FIELD) },
    { name: "Quorum for this proposal", value: content.quorumPercent === undefined ? "" : `${content.quorumPercent}%` },
  ];
  const embed = { title: defuse(title, 256), fields: fields.filter(({ value }) => value) };
  const text = textOf(content);
  const description = drawText(
    embed,
    title,
    text.slice(0, text.length - addendum.length),
    "…the rest is in the composer.",
  );
  return description ? { ...embed, description } : embed;
}

function eligibilityLines({ dao, needed, eligibilities }: Preview): string[] {
  if (eligibilities.length === 0) return needed ? [`Proposing takes ${unlinked(needed, 150)} of voting power.`] : [];
  return eligibilities.map(
    ({ account, objection }) =>
      `${addressMarkup(dao.chainId, account)}: ${unlinked(objection ?? "Can submit it.", 400)}`,
  );
}

/** The proposal as voters will see it, and the link that submits it. */
export function previewReply(draft: Draft, preview: Preview): Reply {
  const { dao, analysis, link } = preview;
  const fails = analysis.simulation?.verdict === "fails";
  const lines = [
    `Preview of your proposal to ${daoMarkup(dao)}. Nothing is submitted until you confirm with your wallet.`,
    ...(fails ? ["**As things stand, it could pass but not be carried out.**"] : []),
    ...eligibilityLines(preview),
  ];
  const reply = link
    ? linkReply(lines, fails ? "Submit anyway" : "Submit with your wallet", link)
    : {
        ...textReply(lines),
        components: buttonRow(
          button(draft, "Ask for a sponsor", "ask"),
          button(draft, "Use another wallet", "any-wallet"),
        ),
      };
  const menus = (draft.kind === "mixed" ? [] : preview.questions).flatMap((question) => columnMenu(draft, question));
  const components = [
    ...(reply.components ?? []),
    ...menus,
    ...buttonRow(...draftButtons(draft), button(draft, "Share here", "share")),
  ];
  return { ...reply, embeds: [drawEmbed(preview)], components };
}

function draftMenu(drafts: Draft[]): NonNullable<Reply["components"]> {
  const options = drafts.slice(0, MOST_OPTIONS).map((draft) => ({
    label: cut(headingOf(draft), 100) || "Untitled",
    value: draft.id,
    description: `${plural(draft.text.length, "character")}, ${plural(partsOf(draft).length, "action")}`,
  }));
  return menuRow("propose:draft", "Your other drafts", options);
}

/** The way to the composer, for this draft or for one of the member's `others`. */
export function composerReply(draft: Draft, dao: Dao, link: IssuedLink, others: Draft[], lead?: string): Reply {
  const title = headingOf(draft);
  const lines = [
    lead ??
      (title
        ? `Go on with your draft **${unlinked(title, 120)}** for ${daoMarkup(dao)}.`
        : `Write a proposal for ${daoMarkup(dao)}.`),
    "The composer saves as you type. Submit it from there, or come back here to preview and share it.",
  ];
  const reply = linkReply(lines, "Open the composer", link);
  const buttons = [
    button(draft, "Preview", "check"),
    button(draft, "Share here", "share"),
    button(draft, "Start a new one", "new"),
  ];
  return { ...reply, components: [...(reply.components ?? []), ...draftMenu(others), ...buttonRow(...buttons)] };
}

/** A shared draft's whole text, and all that it does. */
export function sharedReply({ content, analysis }: SharedDraft, dao: Dao, canAttach: boolean): Reply {
  const doing = { dao, actions: content.actions, analysis };
  const { title } = describe(content.shown ?? content.description);
  const embed = { title: `Draft: ${defuse(title, 240)}`, fields: drawActions(doing, ROOM.reply).fields };
  const description = drawText(
    embed,
    title,
    textOf(content),
    canAttach ? "…the rest is in the attached file." : "…the rest does not fit here.",
  );
  const files = [{ name: "draft.md", attachment: Buffer.from(textOf(content)) }, ...actionFiles(doing)];
  return { embeds: [description ? { ...embed, description } : embed], files: canAttach ? files : [] };
}

const SEQUELS: Partial<Record<DraftKind, string>> = {
  transfer: "Pay",
  call: "Call a contract",
  setting: "Change a setting",
  signal: "Nothing: a signal",
};

/** Asks what a temperature check that has passed should do on the chain. */
export function advanceReply(check: Proposal, dao: Dao): Reply {
  const buttons = Object.entries(SEQUELS).map(([kind, label]) =>
    actionButton(label, `propose:from:${check.key}:${kind}`),
  );
  const lines = [
    `Put **${nameMarkup(check)}** to a binding vote in ${daoMarkup(dao)}.`,
    "The draft starts with its title and text, and links back to it. What should it do on the chain?",
  ];
  return { ...textReply(lines), components: buttonRow(...buttons) };
}
