import type { APIEmbed, APIEmbedField, AttachmentPayload } from "discord.js";
import { type Dao, formatPower } from "../../governance/daos/dao.ts";
import { ACTIVE_PROPOSALS, type Stats } from "../../governance/figures/stats.ts";
import { defuse } from "../../governance/text/defuse.ts";
import { formatPercent, paragraph, plural } from "../../governance/text/format.ts";
import { drawFreshness } from "../treasury/draw-freshness.ts";
import { drawTurnout } from "./chart/turnout-chart.ts";

const CHART_FILE = "turnout.png";
const number = (count: number) => count.toLocaleString("en-US");

function proposalLines({ proposals: { total, passed, defeated, cancelled, closed = 0, open } }: Stats): string[] {
  if (total === 0) return ["None yet."];
  const counts = Object.entries({ passed, defeated, closed, cancelled, open }).filter(([, count]) => count > 0);
  const decided = BigInt(passed + defeated);
  return [
    `**${plural(total, "proposal")}**${counts.length > 0 ? ": " : ""}${counts.map(([word, count]) => `${number(count)} ${word}`).join(", ")}`,
    ...(decided > 0n ? [`Pass rate: **${formatPercent(BigInt(passed), decided)}**`] : []),
  ];
}

function voterLines({ votes, voters, proposals }: Stats): string[] {
  const cast = `**${plural(votes, "vote")}**${voters ? ` by ${plural(voters.total, "voter")}` : ""}`;
  if (!voters || proposals.total <= ACTIVE_PROPOSALS) return [cast];
  return [cast, `**${number(voters.active)} active** over the last ${ACTIVE_PROPOSALS} proposals`];
}

function powerLines(dao: Dao, { supply, staked, spread }: Stats): string[] {
  const power = (amount: bigint) => defuse(formatPower(dao, amount), 130);
  const total = supply === null ? [] : [`${staked ? "Total staked" : "Supply"}: **${power(supply)}**`];
  if (!spread) return total;
  const { delegated, delegates, majority, median, bands } = spread;
  if (delegates === 0) return [...total, "Nobody has voting power yet."];
  let held = 0n;
  const shares = bands.slice(0, -1).map(({ to, power }) => {
    held += power;
    return `${to === 1 ? "largest" : `top ${to}`} ${formatPercent(held, delegated)}`;
  });
  return [
    ...total,
    `${power(delegated)} can vote, held by ${plural(delegates, "delegate")}`,
    `**${number(majority)}** of them ${majority === 1 ? "makes" : "make"} a majority`,
    `Spread: ${[...shares, `median ${power(median)}`].join(", ")}`,
  ];
}

/** The headline figures, with a chart of turnout once a proposal has come to a vote. */
export async function drawStats(
  dao: Dao,
  stats: Stats,
  canAttach: boolean,
): Promise<{ embeds: APIEmbed[]; files: AttachmentPayload[] }> {
  const chart = canAttach ? await drawTurnout(stats.turnout, dao) : null;
  const unit = chart?.asShares ? "As a share of the supply" : "In voting power";
  const types = new Set(stats.turnout.map(({ ballot }) => ballot.type === "basic"));
  const key = [types.has(true) && "🟩 For 🟥 Against 🟨 Abstain", types.has(false) && "🟦 Votes on other options"];
  const sections = {
    Proposals: proposalLines(stats),
    Voters: voterLines(stats),
    "Voting power": powerLines(dao, stats),
    Turnout: chart ? [`${unit}, newest first. The white line is the quorum.`, paragraph(...key)] : [],
  };
  const fields = Object.entries(sections).map(([name, lines]): APIEmbedField => ({ name, value: lines.join("\n") }));
  const description = drawFreshness(stats).join("\n");
  const embed = {
    title: `Statistics of ${defuse(dao.name, 100)}`,
    ...(description && { description }),
    fields: fields.filter(({ value }) => value !== ""),
    ...(chart && { image: { url: `attachment://${CHART_FILE}` } }),
  };
  const files = chart ? [{ name: CHART_FILE, attachment: chart.png, description: chart.description }] : [];
  return { embeds: [embed], files };
}
