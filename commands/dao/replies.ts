import { roleMention } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import type { FollowReport } from "../../bot/daos/daos.ts";
import { fitLines, homeMarkup, MAX_DESCRIPTION, wholeAddressMarkup } from "../../bot/feed/markup.ts";
import { type Follow, historyProgress } from "../../governance/daos/dao.ts";
import type { Removal } from "../../governance/daos/removal.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { plural } from "../../governance/text/format.ts";
import type { Reply } from "../shared/command.ts";
import { textReply } from "../shared/replies.ts";

export const heading = ({ dao, channelId }: Follow) => `**${unlinked(dao.name, 100)}** in <#${channelId}>`;
export const warning = (text: string) => `⚠️ ${unlinked(text, 400)}`;

function report(title: string, entries: string[][]): Reply {
  const rest = (count: number) => `…and ${count} more. Name one with the dao option of /dao check.`;
  const description = fitLines(
    entries.map((lines) => `${lines.join("\n")}\n`),
    MAX_DESCRIPTION,
    rest,
  );
  return { embeds: [{ title, description }] };
}

/** What a server had set for a DAO, in a few words each. */
export function keptWords({ settings, mutes, tokens, accounts }: Removal): string[] {
  const { roleId, muted, threads, digest, minWeight } = settings;
  return [
    roleId && "the ping role",
    muted.length > 0 && `the notes that are turned off (${muted.join(", ")})`,
    threads && "discussion threads",
    minWeight > 0n && "`min_weight`",
    digest && "the weekly digest",
    mutes.length > 0 && plural(mutes.length, "muted proposer"),
    tokens.length + accounts.length > 0 && "the treasury's listed tokens and addresses",
  ].flatMap((words) => words || []);
}

export const rolesMarkup = ({ rules }: Removal) => rules.map(({ roleId }) => roleMention(roleId)).join(", ");

export async function addedReply({ daos }: Bot, added: Awaited<ReturnType<Bot["daos"]["add"]>>): Promise<Reply> {
  const { follow, binding, historyWarning, restored } = added;
  const { shortfalls } = await daos.settings(follow);
  const back = restored
    ? [...keptWords(restored), ...(restored.rules.length > 0 ? [`the rules for ${rolesMarkup(restored)}`] : [])]
    : [];
  const { contracts } = follow.dao;
  const { token, timelock } = contracts ?? {};
  const { kind, caveats } = daos.describe(follow);
  return textReply([
    `Now following ${heading(follow)}.`,
    `${kind} on ${daos.chainName(follow)}: ${homeMarkup(follow.dao)}`,
    ...(token ? [`Votes: ${unlinked(token.symbol, 40)} ${wholeAddressMarkup(token.address)}`] : []),
    ...(contracts ? [`Timelock: ${timelock ? wholeAddressMarkup(timelock) : "none"}`] : []),
    ...(binding ? [`It holds the temperature checks of **${unlinked(binding.name, 100)}**.`] : []),
    `New and open proposals get a card there.${historyWarning ? "" : " Older ones load in the background: see /dao list."}`,
    ...(back.length > 0 ? [`Restored from before its removal: ${back.join(", ")}.`] : []),
    "Pings, notes, discussion threads and a weekly digest are set with /dao settings.",
    ...[...(historyWarning ? [historyWarning] : []), ...added.refused, ...shortfalls, ...caveats].map(warning),
  ]);
}

function progressLine({ dao, proposalCount, audited, problems }: FollowReport): string {
  const progress = historyProgress(dao);
  const whole = audited ? (problems.length > 0 ? "history read" : "history complete") : "history being checked";
  const history = progress < 1 ? `history ${Math.floor(progress * 100)}% loaded` : whole;
  return `${plural(proposalCount, "proposal")} · ${history}`;
}

export function listReply({ daos }: Bot, reports: FollowReport[]): Reply {
  const entries = reports.map((one) => [
    heading(one),
    `${daos.chainName(one)} · ${homeMarkup(one.dao)}`,
    progressLine(one),
    ...one.problems.map(warning),
  ]);
  return report("DAOs that this server follows", entries);
}

export function checkReply(checks: Awaited<ReturnType<Bot["daos"]["check"]>>): Reply {
  const entries = checks.map((check) => {
    const deleted = check.deletedCards.slice(0, 10).map(labelOf).join(", ");
    const findings = [
      ...check.problems.map(warning),
      ...(check.channelProblem ? [check.channelProblem] : check.shortfalls).map(warning),
      ...check.stuck.map(({ count, channelId, problem }) => {
        const why = problem === check.channelProblem ? "" : ` ${unlinked(problem, 300)}`;
        return `⏸️ ${plural(count, "post")} waiting for <#${channelId}>, now being tried again.${why}`;
      }),
      ...(deleted ? [`🗑️ Someone deleted the card of ${deleted}. Use /announce to post it again.`] : []),
    ];
    const isWhole = check.audited && historyProgress(check.dao) === 1;
    const well = isWhole
      ? "✅ In sync, and no post is waiting."
      : `⏳ Following new ${check.dao.contracts ? "blocks" : "proposals"}, and no post is waiting.`;
    return [heading(check), progressLine(check), ...(findings.length > 0 ? findings : [well])];
  });
  return report("Check", entries);
}
