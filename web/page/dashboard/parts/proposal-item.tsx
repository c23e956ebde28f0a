import type { DaoSummary, NamedProposal, ProposalSummary } from "../../../../governance/api/v2.ts";
import { stateName } from "../../../../governance/proposals/lifecycle.ts";
import type { ProposalState } from "../../../../governance/proposals/proposal.ts";
import { formatPercent, plural } from "../../../../governance/text/format.ts";
import { relative, Time } from "../../ui/time.tsx";
import { exact, nowOn, pageUrl, proposalPath } from "../site.ts";
import { Bar, type Part, partsOf, sumOf } from "./bar.tsx";

const TONES: Record<ProposalState, string> = {
  pending: "warning",
  active: "info",
  succeeded: "success",
  queued: "success",
  executed: "success",
  defeated: "danger",
  cancelled: "neutral",
  vetoed: "danger",
  expired: "neutral",
  counting: "warning",
  closed: "success",
  unknown: "neutral",
};

export function StateBadge({
  state,
  phase,
  listing,
  bridged,
}: Pick<ProposalSummary, "state"> & Partial<Pick<ProposalSummary, "phase" | "listing" | "bridged">>) {
  return (
    <span class={`badge tone-${TONES[state]}`}>
      {stateName({ status: { state, phase }, listing, analysis: { bridged } })}
    </span>
  );
}

/** A proposal's number and title. With `cover`, the whole of the `.linked` box around it can be pressed. */
export function ProposalLink({ proposal, cover }: { proposal: NamedProposal; cover?: boolean }) {
  return (
    <a class={cover ? "named cover" : "named"} href={pageUrl(proposalPath(proposal))}>
      <span class="muted">{proposal.label}</span> <bdi>{proposal.title}</bdi>
    </a>
  );
}

/** When voting opens or closes, for a proposal that is still to be decided. */
export function deadlineWords(dao: DaoSummary, { state, opensAt, closesAt }: ProposalSummary): string {
  const [verb, time] = state === "pending" ? ["Opens", opensAt] : ["Closes", closesAt];
  if (time <= nowOn(dao)) return `${verb} any moment now`;
  const words = relative(time, nowOn(dao));
  return `${verb} ${dao.exactTimes ? words : words.replace(/^in (?=\d)/, "in about ")}`;
}

/** A ballot with winners need not have a quorum, and then none is shown. */
export const hasQuorumRule = ({ ballot, quorum, listing }: ProposalSummary) =>
  (ballot.type === "basic" && !listing) || quorum !== "0";

/** What scores are shares of. */
export const wholeOf = ({ turnout }: ProposalSummary, parts: Part[]) => (turnout ? exact(turnout.power) : sumOf(parts));

export const byScore = (parts: Part[]) => [...parts].sort((a, b) => Number(b.score - a.score));

const MOST_KEYS = 5;
const leaders = (parts: Part[]) => (parts.length <= MOST_KEYS ? parts : byScore(parts).slice(0, MOST_KEYS));

export function OpenProposal({ dao, proposal }: { dao: DaoSummary; proposal: ProposalSummary }) {
  const parts = proposal.state === "active" && partsOf(proposal.ballot.options);
  const { quorum, quorumCounted } = proposal;
  const aim = proposal.ballot.rejects ? " to reject" : "";
  const [needed, reached] = [exact(quorum ?? "0"), exact(quorumCounted ?? "0")];
  return (
    <li class="card stack linked">
      <div class="stack-tight">
        <p class="spread small">
          <StateBadge {...proposal} />
          <span class="muted">{deadlineWords(dao, proposal)}</span>
        </p>
        <h3 class="title">
          <ProposalLink proposal={proposal} cover />
        </h3>
        {proposal.summary && <p class="muted quoted clamped">{proposal.summary}</p>}
      </div>
      {parts && (
        <div class="stack-tight">
          <Bar parts={parts} whole={sumOf(parts)} />
          <p class="spread small">
            <span class="meta">
              {leaders(parts).map(({ id, label, ink, score }) => (
                <bdi key={id} class={`key key-${ink}`}>
                  {label} {formatPercent(score, wholeOf(proposal, parts))}
                </bdi>
              ))}
            </span>
            {hasQuorumRule(proposal) && quorumCounted !== null && (
              <span class="muted">
                {proposal.quorumReached ? `Quorum${aim} reached` : `${formatPercent(reached, needed)} of quorum${aim}`}
              </span>
            )}
          </p>
        </div>
      )}
    </li>
  );
}

export function ProposalRow({ proposal }: { proposal: ProposalSummary }) {
  const parts = partsOf(proposal.ballot.options);
  return (
    <li class="row linked">
      <div class="grow">
        <ProposalLink proposal={proposal} cover />
        <p class="muted small">
          <Time unixTime={proposal.createdAt ?? proposal.opensAt} dateOnly /> · {plural(proposal.voteCount, "vote")}
        </p>
        {proposal.nextStep && !proposal.isSignal && (
          <p class="small">
            <b>Still to be {proposal.nextStep}d</b>
          </p>
        )}
      </div>
      <div class="row-end result">
        <StateBadge {...proposal} />
        {parts && <Bar parts={parts} whole={sumOf(parts)} />}
      </div>
    </li>
  );
}
