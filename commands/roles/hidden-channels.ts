import { createHash } from "node:crypto";
import { ButtonStyle, channelMention, roleMention } from "discord.js";
import { actionButton } from "../../bot/feed/draw-buttons.ts";
import type { Terms } from "../../bot/roles/read-threshold.ts";
import type { RoleRule } from "../../governance/daos/role-rule.ts";
import { Refusal } from "../../governance/refusal.ts";
import { plural } from "../../governance/text/format.ts";
import { OUTDATED, type Reply } from "../shared/command.ts";
import { buttonRow } from "../shared/replies.ts";

/** This many fit in an embed's field. */
const MOST_NAMED = 35;
const MEASURES = { h: "holding", p: "power" } as const;

/** By mention, which the reader's own Discord turns into the name that Gavel is not told. */
export function hiddenMarkup(channelIds: string[]): string {
  const more = channelIds.length > MOST_NAMED ? ` and ${channelIds.length - MOST_NAMED} more` : "";
  const named = channelIds.slice(0, MOST_NAMED).map(channelMention).join(" ");
  return `${plural(channelIds.length, "channel")} that it cannot see: ${named}${more}`;
}

/** Stands for the channels that a moderator was asked about, so that their answer covers no other. */
export function digestOf(channelIds: string[]): string {
  return createHash("sha256").update(channelIds.join()).digest("base64url").slice(0, 8);
}

/** The whole rule is in the button, so any process can take the answer. An amount in digits might not fit, and some rules do not. */
function customIdOf({ roleId, threshold }: RoleRule, hidden: string[]): string | null {
  const head = ["roles", roleId, digestOf(hidden)];
  if (!threshold) return head.join(":");
  if (threshold.measure === "token" || threshold.measure === "voted") return null;
  const minimum = Buffer.from(threshold.minimum.toString(16).padStart(64, "0"), "hex").toString("base64url");
  return [...head, threshold.measure[0], threshold.dao.id, minimum].join(":");
}

/** Reads the arguments of the button in `askAbout`. */
export function readAnswer(args: string[]): { roleId: string; digest: string; terms: Terms | null } {
  const [roleId, digest, measure, daoId, amount = ""] = args;
  if (!roleId || !digest) throw new Refusal(OUTDATED);
  if (measure === undefined) return { roleId, digest, terms: null };
  const minimum = BigInt(`0x0${Buffer.from(amount, "base64url").toString("hex")}`);
  if ((measure !== "h" && measure !== "p") || minimum === 0n) throw new Refusal(OUTDATED);
  return { roleId, digest, terms: { measure: MEASURES[measure], daoId: Number(daoId), minimum } };
}

/** Asks a moderator to check what Gavel cannot. Only one with Manage Server `mayPress` a moderators' button. */
export function askAbout(rule: RoleRule, hidden: string[], mayPress: boolean): Reply {
  const role = roleMention(rule.roleId);
  const custom_id = mayPress && customIdOf(rule, hidden);
  const answer = custom_id ? "confirm below" : "run this command again with `confirm:True`";
  const content = [
    `⚠️ **Nothing has changed yet.** Gavel could not check ${role} in ${hiddenMarkup(hidden)}.`,
    "If the role has moderator powers there, such as Manage Messages, anyone could earn them with a wallet.",
    `Look under Edit Channel > Permissions and ${answer}. Or allow Gavel View Channel there, and it checks for itself.`,
  ].join("\n");
  if (!custom_id) return { content };
  return {
    content,
    components: buttonRow(actionButton("Confirm: it has no powers there", custom_id, ButtonStyle.Primary)),
  };
}
