import type { Dao } from "../daos/dao.ts";
import { awaitsVotes } from "../posts/notes.ts";
import { oneLine } from "../text/cut.ts";
import { isWithdrawn } from "./lifecycle.ts";
import type { Proposal } from "./proposal.ts";
import { isTakenDown, labelOf, pageUrlOf } from "./proposal.ts";

const MOST_OCTETS = 75;
const LATEST = 253_402_300_799;

const stamp = (time: number) => new Date(time * 1000).toISOString().replace(/[-:]|\.\d+/g, "");
const escaped = (text: string) => oneLine(text).replace(/[\\;,]/g, "\\$&");

/** A long line goes on after a break and a space, and no character is split. */
function folded(line: string): string {
  const parts = [""];
  for (const character of line) {
    if (Buffer.byteLength(parts.at(-1) + character) > MOST_OCTETS) parts.push(" ");
    parts[parts.length - 1] += character;
  }
  return parts.join("\r\n");
}

function momentsOf({ status }: Proposal): [name: string, words: string, time: number | null][] {
  const { state, opensAt, closesAt, eta, expiresAt } = status;
  const isQueued = state === "queued";
  return [
    ["opens", "Voting opens", state === "pending" ? opensAt : null],
    ["closes", "Voting closes", closesAt],
    ["eta", "Can be executed", isQueued ? eta : null],
    ["expires", "Last chance to execute", isQueued ? expiresAt : null],
  ];
}

function eventsOf(proposal: Proposal, dashboardUrl: string | null, now: number): string[] {
  const { dao, key, title } = proposal;
  const url = pageUrlOf(dashboardUrl, proposal);
  return momentsOf(proposal).flatMap(([name, words, time]) => {
    if (time === null || time > LATEST) return [];
    const isEstimate = !dao.exactTimes && (name === "opens" || name === "closes");
    const summary = escaped(`${words}${isEstimate ? " (about)" : ""}: ${labelOf(proposal)} ${title}`);
    const alarm =
      name === "closes" && awaitsVotes(proposal.status)
        ? ["BEGIN:VALARM", "ACTION:DISPLAY", `DESCRIPTION:${summary}`, "TRIGGER:-PT12H", "END:VALARM"]
        : [];
    const about = [`SUMMARY:${summary}`, ...(url ? [`URL:${url}`, `DESCRIPTION:${escaped(url)}`] : [])];
    return [
      "BEGIN:VEVENT",
      `UID:${key}-${name}@gavel`,
      `DTSTAMP:${stamp(now)}`,
      `DTSTART:${stamp(time)}`,
      ...about,
      "TRANSP:TRANSPARENT",
      ...alarm,
      "END:VEVENT",
    ];
  });
}

/** Proposals' deadlines as an iCalendar feed (RFC 5545). An event keeps its id when its time moves. */
export function calendarOf(dao: Dao, proposals: Proposal[], dashboardUrl: string | null, now: number): string {
  const standing = proposals.filter((proposal) => !isWithdrawn(proposal.status.state) && !isTakenDown(proposal));
  const head = [
    "VERSION:2.0",
    "PRODID:-//Gavel//Deadlines//EN",
    `X-WR-CALNAME:${escaped(dao.name)}`,
    "REFRESH-INTERVAL;VALUE=DURATION:PT1H",
    "X-PUBLISHED-TTL:PT1H",
  ];
  const lines = [
    "BEGIN:VCALENDAR",
    ...head,
    ...standing.flatMap((proposal) => eventsOf(proposal, dashboardUrl, now)),
    "END:VCALENDAR",
  ];
  return lines.map((line) => `${folded(line)}\r\n`).join("");
}
