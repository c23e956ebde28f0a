import type { APIEmbedField } from "discord.js";
import { contractsOf } from "../../governance/daos/dao.ts";
import type { Analysis } from "../../governance/effects/analysis.ts";
import type { EffectLine } from "../../governance/effects/effect.ts";
import { BASES, countLines, effectLines, sumsIn } from "../../governance/effects/lines.ts";
import { inWords } from "../../governance/effects/phrase.ts";
import { hasModule, isSignal, MODULE_ACTIONS, type Proposal } from "../../governance/proposals/proposal.ts";
import { doingNotes } from "../../governance/proposals/terms.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { plural } from "../../governance/text/format.ts";
import { MAX_FIELD } from "./markup.ts";

/** The characters that effects may take. Plain calls and further payees only fill a part of that. */
export interface Room {
  all: number;
  minor: number;
  /** Where the rest can be read. */
  rest: string;
}

/** Each is fixed, so that nothing a proposer adds can take room from what matters more. */
export const ROOM = {
  card: { all: 640, minor: 480, rest: "See /proposal." },
  reply: { all: 1800, minor: 1800, rest: "See actions.txt, or the signing page." },
  preview: { all: 1800, minor: 1800, rest: "The signing page has it all." },
  /** For when Discord has refused outsiders' words: only the kinds are named. */
  none: { all: 0, minor: 0, rest: "See /proposal." },
} satisfies Record<string, Room>;

const MAX_LINE = 470;
const MAX_BRIEF = 130;
const MAX_REASON = 160;
const MOST_DETAILS = 4;
const WHOLE_ADDRESS = /(?<=(?:^| )[([]?)0x[\da-fA-F]{40}(?=[.,:;)\]]*(?: |$))/g;

export type Doing = Pick<Proposal, "dao" | "actions" | "analysis"> & Partial<Pick<Proposal, "ballot" | "status">>;

const markup = (text: string, max = MAX_LINE) => unlinked(text, max).replace(WHOLE_ADDRESS, "`$&`");

/** No tick: that it would run says nothing of whether it should. */
function drawVerdict({ simulation, effects }: Analysis): string[] {
  if (!simulation) return [];
  const when = effects?.at ? ` <t:${effects.at}:R>` : "";
  const basis = effects ? ` ${BASES[effects.basis]}.` : "";
  if (simulation.verdict === "succeeds") return [`Simulated${when}: would succeed, which does not mean safe.${basis}`];
  const lead =
    simulation.verdict === "fails" ? `❌ Simulated${when}: would fail.` : `❔ Could not be simulated${when}.`;
  return [`${lead} ${unlinked(inWords(simulation.reason), MAX_REASON)}${basis}`];
}

/** However much comes before it, the weightiest sums that leave the treasury are named. */
function drawDropped(dropped: EffectLine[], room: Room): string[] {
  if (dropped.length === 0) return [];
  const sum =
    room.all > 0 &&
    sumsIn(dropped)
      .map((brief) => markup(brief, MAX_BRIEF))
      .join("; and ");
  const mark = dropped.some(({ warning }) => warning) ? "⚠️ " : "";
  return [`${mark}**Not shown:** ${countLines(dropped)}${sum ? `, with ${sum}` : ""}. ${room.rest}`];
}

/** The first lines that fit, with as many of their details as then do. */
function fit(lines: EffectLine[], room: Room): { drawn: string[]; dropped: EffectLine[]; isWhole: boolean } {
  const kept: string[][] = [];
  let used = 0;
  for (const { concern, warning, text } of lines) {
    const drawn = `${warning ? "⚠️ " : lines.length > 1 ? "• " : ""}${markup(text)}`;
    if (used + drawn.length > (concern === "call" ? room.minor : room.all)) break;
    used += drawn.length + 1;
    kept.push([drawn]);
  }
  let isWhole = kept.length === lines.length;
  for (const [at, group] of kept.entries()) {
    const { details = [], warning } = lines[at] ?? {};
    for (const detail of details.slice(0, MOST_DETAILS).map((each) => `↳ ${markup(each)}`)) {
      used += detail.length + 1;
      if (used <= (warning ? room.all : room.minor)) group.push(detail);
    }
    isWhole &&= group.length > details.length && !group[0]?.endsWith("…");
  }
  return { drawn: kept.flat(), dropped: lines.slice(kept.length), isWhole };
}

function asFields(lines: string[]): APIEmbedField[] {
  const fields: APIEmbedField[] = [];
  for (const line of lines) {
    const last = fields.at(-1);
    if (last && last.value.length + line.length < MAX_FIELD) last.value += `\n${line}`;
    else fields.push({ name: last ? "\u200b" : "What it does", value: line });
  }
  return fields;
}

/** What a proposal does, worst first. `isWhole` is false if `listActions` may tell more. */
export function drawActions(proposal: Doing, room: Room): { fields: APIEmbedField[]; isWhole: boolean } {
  const { dao, actions, analysis } = proposal;
  const only = (text: string) => ({ fields: asFields([text]), isWhole: true });
  if (hasModule(proposal)) return only(`⚠️ ${MODULE_ACTIONS}`);
  if (!dao.contracts) return { fields: [], isWhole: true };
  if (actions.length === 0) return only("Nothing on chain.");
  if (!analysis) return only(`${plural(actions.length, "action")}, which Gavel could not read just now.`);
  const { drawn, dropped, isWhole } = fit(effectLines(analysis, dao.contracts), room);
  const verdict = isSignal(proposal) && room !== ROOM.preview ? [] : drawVerdict(analysis);
  return {
    fields: asFields([
      ...doingNotes(proposal).map((note) => `*${note}*`),
      ...drawn,
      ...drawDropped(dropped, room),
      ...verdict,
    ]),
    isWhole,
  };
}

/** Every effect and every action, as a text file. */
export function listActions({ dao, analysis }: Doing): string {
  const effects = analysis ? effectLines(analysis, contractsOf(dao)).filter(({ concern }) => concern !== "call") : [];
  return [
    "What it does, worst first",
    ...effects.flatMap(({ warning, text, details }) => [
      `${warning ? "!" : "-"} ${text}`,
      ...details.map((each) => `    ${each}`),
    ]),
    "",
    "Its actions, in order",
    ...(analysis?.actions ?? []).map(({ text }, at) => `${at + 1}. ${inWords(text)}`),
    "",
  ].join("\n");
}
