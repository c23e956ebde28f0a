import { useState } from "preact/hooks";
import type { CastVote } from "../../../../governance/api/v2.ts";
import { plural } from "../../../../governance/text/format.ts";
import { Icon } from "../../ui/icon.tsx";
import { Account } from "../parts/address.tsx";
import { inkOf } from "../parts/bar.tsx";
import { Card, Filters } from "../parts/card.tsx";
import { StepChart } from "../parts/chart.tsx";
import { List } from "../parts/list.tsx";
import { hasQuorumRule } from "../parts/proposal-item.tsx";
import { Empty } from "../parts/states.tsx";
import { VoteRow } from "../parts/vote-row.tsx";
import { apiUrl, nowOn, power, proposalPath, type View } from "../site.ts";
import { useFilter } from "../view/address-bar.ts";

/** The server sorts all of a proposal's votes to find the largest: too dear for a crowd to ask at every refresh. */
const CROWDED = 5000;
const VIEWS = { Largest: "largest", Newest: "newest", "With a reason": "reasons" } as const;
const QUERIES = { largest: "order=largest", newest: "order=newest", reasons: "order=largest&withReason=true" };

export function VotesOverTime({ dao, proposal }: View) {
  const { tallyOverTime, opensAt, closesAt, quorum } = proposal;
  const last = tallyOverTime[tallyOverTime.length - 1];
  if (!last) return null;
  const options = proposal.ballot.options.map(({ id, label }, at) => ({
    id,
    label,
    at,
    ink: inkOf(id, at),
    score: last.scores[at] ?? "0",
  }));
  const cast = options.filter(({ score }) => score !== "0");
  const lines = cast.map(({ ink, at }) => ({
    ink,
    points: [{ time: opensAt, scores: [] }, ...tallyOverTime].map(({ time, scores }): [number, number] => [
      time,
      Number(scores[at] ?? 0),
    ]),
  }));
  const totals = options.map(({ label, score }) => `${label} ${power(dao, score)}`);
  const goal = quorum !== null && hasQuorumRule(proposal) ? Number(quorum) : undefined;
  const keys = (
    <p class="meta">
      {cast.map(({ id, ink, label }) => (
        <bdi key={id} class={`key key-${ink}`}>
          {label}
        </bdi>
      ))}
      {goal !== undefined && <span class="key key-goal">Quorum</span>}
    </p>
  );
  return (
    <Card title="Votes over time" aside={keys}>
      <StepChart
        label={`The running tally, which ends at ${totals.join(", ")}`}
        lines={lines}
        from={opensAt}
        to={closesAt}
        until={proposal.state === "active" ? nowOn(dao) : closesAt}
        goal={goal}
      />
    </Card>
  );
}

export function Votes({ dao, proposal }: View) {
  const isOpen = proposal.state === "pending" || proposal.state === "active";
  const [usual] = useState(isOpen && proposal.voteCount > CROWDED ? VIEWS.Newest : VIEWS.Largest);
  const [view, choose] = useFilter("votes", Object.values(VIEWS), usual);
  const path = `${proposalPath(proposal)}/votes`;
  if (proposal.voteCount === 0) {
    return (
      <Card title="Votes">
        <Empty title={isOpen ? "Nobody has voted yet" : "Nobody voted"} />
      </Card>
    );
  }
  return (
    <Card
      title={plural(proposal.voteCount, "vote")}
      aside={<Filters label="Votes to show" options={VIEWS} chosen={view} onChoose={choose} />}
    >
      <List<CastVote>
        key={view}
        name="votes"
        path={`${path}?${QUERIES[view]}`}
        step={20}
        on={[`record:${dao.id}`]}
        empty={<Empty title="No vote has a reason" />}
      >
        {(vote) => (
          <VoteRow key={`${vote.blockNumber} ${vote.logIndex}`} dao={dao} vote={vote}>
            <Account address={vote.voter} dao={dao} />
          </VoteRow>
        )}
      </List>
      <p>
        <a class="link" href={apiUrl(`${path}.csv`)} download>
          <Icon name="download" />
          Download as CSV
        </a>
      </p>
    </Card>
  );
}
