import type { ComponentChildren } from "preact";
import { ruleOf } from "../../../../governance/ballots/ballot.ts";
import { whyUnsupported } from "../../../../governance/ballots/unsupported.ts";
import { isDecided } from "../../../../governance/proposals/lifecycle.ts";
import { DEFEAT_WORDS, winnerWords } from "../../../../governance/proposals/outcome.ts";
import { WHY_OBJECTION } from "../../../../governance/proposals/terms.ts";
import { formatPercent, plural } from "../../../../governance/text/format.ts";
import { Explore } from "../parts/address.tsx";
import type { Part } from "../parts/bar.tsx";
import { Bar, type Ink, partsOf } from "../parts/bar.tsx";
import { Card } from "../parts/card.tsx";
import { byScore, deadlineWords, hasQuorumRule, wholeOf } from "../parts/proposal-item.tsx";
import { exact, power, rounded, type View } from "../site.ts";
import { useUnfolded } from "../view/address-bar.ts";

function Line(props: { name: string; words: string; ink: Ink; part: bigint; whole: bigint }) {
  return (
    <li>
      <p class="spread small">
        <b class="quoted">{props.name}</b> <bdi class="muted number">{props.words}</bdi>
      </p>
      <Bar parts={[{ ink: props.ink, score: props.part }]} whole={props.whole} />
    </li>
  );
}

const MOST_SHOWN = 10;

function Quorum({ dao, proposal }: View) {
  const { quorum, quorumCounted, ballot } = proposal;
  if (!hasQuorumRule(proposal) || quorum === null || quorumCounted === null) return null;
  const [part, whole] = [exact(quorumCounted), exact(quorum)];
  const words = proposal.quorumReached ? `${power(dao, whole)} · reached` : `${rounded(part)} of ${power(dao, whole)}`;
  return (
    <Line name={ballot.rejects ? "Quorum to reject" : "Quorum"} words={words} ink="accent" part={part} whole={whole} />
  );
}

function Scores({ dao, proposal, parts }: View & { parts: Part[] }) {
  const [all, setAll] = useUnfolded("options");
  const total = wholeOf(proposal, parts);
  const ordered = proposal.listing && proposal.ballot.type !== "basic" ? byScore(parts) : parts;
  return (
    <>
      <ul class="tally">
        {(all ? ordered : ordered.slice(0, MOST_SHOWN)).map(({ id, label, ink, score }) => {
          const words = `${power(dao, score)} · ${formatPercent(score, total)}`;
          return <Line key={id} name={label} words={words} ink={ink} part={score} whole={total} />;
        })}
        {(partsOf(proposal.ballot.otherwise ?? []) ?? [])
          .filter(({ score }) => score > 0n)
          .map(({ id, label, ink, score }) => (
            <Line
              key={id}
              name={label}
              words={`${power(dao, score)} · ${formatPercent(score, total)}`}
              ink={ink}
              part={score}
              whole={total}
            />
          ))}
        <Quorum dao={dao} proposal={proposal} />
      </ul>
      {parts.length > MOST_SHOWN && (
        <button type="button" class="button quiet" onClick={() => setAll(!all)}>
          {all ? "Show fewer" : `Show all ${parts.length} options`}
        </button>
      )}
    </>
  );
}

function Counts({ dao, proposal }: View) {
  const { state, ballot, quorum, quorumCounted, majority, turnout } = proposal;
  if (ballot.type === "unsupported") {
    return (
      <>
        <p>{whyUnsupported(ballot)}</p>
        {dao.chain.explorerUrl && (
          <p>
            <Explore dao={dao} kind="tx" id={proposal.transactionHash}>
              See it on the explorer
            </Explore>
          </p>
        )}
      </>
    );
  }
  if (state === "pending") {
    if (!proposal.listing && ballot.type === "basic")
      return <p class="muted">Only the voting power that is held at its snapshot will count.</p>;
    return (
      <ul class="stack-tight">
        {ballot.options.map(({ id, label }) => (
          <li key={id} class="quoted">
            {label}
          </li>
        ))}
      </ul>
    );
  }
  if (state === "counting") return <p class="muted">Voting is over. The result shows here once its count is final.</p>;
  const parts = partsOf(ballot.options);
  const rule = ruleOf(ballot, false);
  const cast = turnout && (
    <p class="muted small quoted">
      {plural(turnout.votes, "vote")} with {power(dao, turnout.power)}.
    </p>
  );
  if (!parts && ballot.shielded) {
    return (
      <>
        <p>Votes are encrypted until it closes.</p>
        {cast}
        <ul class="tally">
          <Quorum dao={dao} proposal={proposal} />
        </ul>
      </>
    );
  }
  if (!parts && ballot.otherwise) return <p class="muted">Not all votes have been read yet, so no scores are shown.</p>;
  if (!parts) return <p class="muted">This {dao.noun} does not report its tally in a form that Gavel knows.</p>;
  return (
    <>
      <Scores dao={dao} proposal={proposal} parts={parts} />
      {cast}
      {rule && <p class="muted small">{rule}</p>}
      {quorum !== null && quorumCounted === null && <p class="muted small quoted">Quorum is {power(dao, quorum)}.</p>}
      {majority !== null && (
        <p class="muted small quoted">For must exceed {power(dao, majority)}, half of all voting power.</p>
      )}
    </>
  );
}

/** Its source's own count, above what a visitor can do about it. */
export function Result({ dao, proposal, children }: View & { children: ComponentChildren }) {
  const { state, defeatCause, ballot, winners } = proposal;
  const open = state === "active" || state === "pending";
  return (
    <Card
      title={isDecided(state) ? "Result" : "Tally"}
      aside={open && <span class="muted small">{deadlineWords(dao, proposal)}</span>}
    >
      {defeatCause && <p>Defeated {DEFEAT_WORDS[defeatCause]}.</p>}
      {winners && (
        <p class="quoted">
          {winnerWords(
            { ...ballot, rejects: ballot.rejects || undefined },
            winners,
            proposal.quorumReached === ballot.rejects,
          )}
        </p>
      )}
      {proposal.phase === "objection" && <p>{WHY_OBJECTION}</p>}
      <Counts dao={dao} proposal={proposal} />
      {proposal.terms.length > 0 && <p class="muted small quoted">{proposal.terms.join(" ")}</p>}
      {children}
    </Card>
  );
}
