import type { Post } from "../../governance/posts/post.ts";
import { calendarUrl, WEEK_SECONDS, weekOf } from "../../governance/posts/week.ts";
import { isDecided, isStillOpen, nextStep, stateName } from "../../governance/proposals/lifecycle.ts";
import { quorumProgress } from "../../governance/proposals/outcome.ts";
import type { Proposal, ProposalStatus } from "../../governance/proposals/proposal.ts";
import { isSignal, isTakenDown, labelOf } from "../../governance/proposals/proposal.ts";
import { formatMoment } from "../../governance/text/format.ts";
import type { Context } from "../runtime/context.ts";
import { authorOf } from "./draw-card.ts";
import type { Drawing } from "./draw-post.ts";
import { lacksText } from "./draw-post.ts";
import { fitLines, MAX_FIELD, nameMarkup } from "./markup.ts";

const NEWEST_READ = 100;
const MAX_TITLE = 70;

function sectionsOf(
  proposals: Proposal[],
  time: number,
): [name: string, listed: Proposal[], ending: (proposal: Proposal) => string][] {
  const those = (test: (status: ProposalStatus) => boolean) =>
    proposals.filter((each) => test(each.status)).sort((a, b) => a.status.closesAt - b.status.closesAt);
  const waiting = those((status) => nextStep(status) !== null && isStillOpen(status, time)).filter(
    (each) => !isSignal(each),
  );
  const decided = those(({ state, closesAt }) => isDecided(state) && closesAt > time - WEEK_SECONDS).filter(
    (each) => !waiting.includes(each),
  );
  const closing = ({ ballot, status }: Proposal) =>
    `closes <t:${status.closesAt}:R>${!ballot.rejects && quorumProgress(ballot, status)?.reached === false ? ", short of quorum" : ""}`;
  return [
    ["Vote now", those(({ state }) => state === "active"), closing],
    ["Opening soon", those(({ state }) => state === "pending"), ({ status }) => `opens <t:${status.opensAt}:R>`],
    ["Passed, and still to be carried out", waiting, stateName],
    ["Decided in the last 7 days", decided, stateName],
  ];
}

/** A DAO's week in one server, as it stands now. `null` if there is nothing to tell. */
export async function drawWeek({ db, dashboardUrl, now }: Context, post: Post): Promise<Drawing | null> {
  const dao = await db.daos.get(post.daoId);
  // One that was held up until the next is due would only say the same.
  if (!dao || !post.proposalKey.startsWith(`${weekOf(now())}-`)) return null;
  const heard = await db.folds.heard(dao.id, NEWEST_READ, post.guildId);
  const proposals = (await db.proposals.getAll(heard)).filter((each) => !isTakenDown(each));
  // A test chain may be ahead of the calendar.
  const time = Math.max(now() / 1000, ...proposals.map(({ created }) => created?.at ?? 0));
  const name = (proposal: Proposal) => (lacksText(post) ? labelOf(proposal) : nameMarkup(proposal, MAX_TITLE));
  const fields = sectionsOf(proposals, time)
    .filter(([, listed]) => listed.length > 0)
    .map(([heading, listed, ending]) => ({
      name: heading,
      value: fitLines(
        listed.map((each) => `${name(each)} · ${ending(each)}`),
        MAX_FIELD,
      ),
    }));
  if (fields.length === 0) return null;
  const hasLink = dashboardUrl && post.withheld.length === 0;
  const description = `Vote on a card or with /vote. /remind sends you a DM before a vote closes.${hasLink ? `\nFor your calendar: <${calendarUrl(dashboardUrl, dao)}>` : ""}`;
  return {
    embeds: [
      {
        ...(!lacksText(post) && { author: authorOf(dao) }),
        title: `The week of ${formatMoment(now() / 1000).slice(0, 10)}`,
        description,
        fields,
      },
    ],
  };
}
