import type { DaoSummary } from "../../../../governance/api/dao.ts";
import type { ProposalName, ProposalSummary } from "../../../../governance/api/proposal.ts";
import { STATE_NAMES } from "../../../../governance/proposals/lifecycle.ts";
import { CHOICE_NAMES, totalOf } from "../../../../governance/proposals/outcome.ts";
import type { ProposalState } from "../../../../governance/proposals/proposal.ts";
import { formatPercent, plural } from "../../../../governance/text/format.ts";
import { relative, Time } from "../../ui/time.tsx";
import { nowOn, pageUrl, proposalPath } from "../site.ts";
import { Bar, partsOf, tallyOf } from "./bar.tsx";

const TONES: Record<ProposalState, string> = {
  pending: "warning",
  active: "info",
  succeeded: "success",
  queued: "success",
  executed: "success",
  defeated: "danger",
  cancelled: "neutral",
  expired: "neutral",
  unknown: "neutral",
};

export function StateBadge({ state }: { state: ProposalState }) {
  return <span class={`badge tone-${TONES[state]}`}>{STATE_NAMES[state]}</span>;
}

/** A proposal's number and title. With `cover`, the whole of the `.linked` box around it can be pressed. */
export function ProposalLink({ proposal, cover }: { proposal: ProposalName; cover?: boolean }) {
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
  return `${verb} ${dao.clock === "timestamp" ? words : words.replace(/^in (?=\d)/, "in about ")}`;
}

export function OpenProposal({ dao, proposal }: { dao: DaoSummary; proposal: ProposalSummary }) {
  const tally = proposal.state === "active" && proposal.tally && tallyOf(proposal.tally);
  const { quorum, quorumCounted } = proposal;
  const [needed, reached] = [BigInt(quorum ?? 0), BigInt(quorumCounted ?? 0)];
  return (
    <li class="card stack linked">
      <div class="stack-tight">
        <p class="spread small">
          <StateBadge state={proposal.state} />
          <span class="muted">{deadlineWords(dao, proposal)}</span>
        </p>
        <h3 class="title">
          <ProposalLink proposal={proposal} cover />
        </h3>
        {proposal.summary && <p class="muted quoted clamped">{proposal.summary}</p>}
      </div>
      {tally && (
        <div class="stack-tight">
          <Bar parts={partsOf(tally)} whole={totalOf(tally)} />
          <p class="spread small">
            <span class="meta">
              {dao.choices.map((choice) => (
                <span key={choice} class={`key key-${choice}`}>
                  {CHOICE_NAMES[choice]} {formatPercent(tally[choice], totalOf(tally))}
                </span>
              ))}
            </span>
            {quorumCounted !== null && (
              <span class="muted">
                {reached >= needed ? "Quorum reached" : `${formatPercent(reached, needed)} of quorum`}
              </span>
            )}
          </p>
        </div>
      )}
    </li>
  );
}

export function ProposalRow({ proposal }: { proposal: ProposalSummary }) {
  const tally = proposal.tally && tallyOf(proposal.tally);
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
        <StateBadge state={proposal.state} />
        {tally && <Bar parts={partsOf(tally)} whole={totalOf(tally)} />}
      </div>
    </li>
  );
}
