import type { ComponentChildren } from "preact";
import { whyUnsupported } from "../../../../governance/ballots/unsupported.ts";
import { isDecided } from "../../../../governance/proposals/lifecycle.ts";
import { DEFEAT_WORDS, winnerWords } from "../../../../governance/proposals/outcome.ts";
import { formatPercent } from "../../../../governance/text/format.ts";
import { Explore } from "../parts/address.tsx";
import { Bar, type Ink, partsOf, sumOf } from "../parts/bar.tsx";
import { Card } from "../parts/card.tsx";
import { deadlineWords, hasQuorumRule } from "../parts/proposal-item.tsx";
import { exact, power, rounded, type View } from "../site.ts";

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

function Quorum({ dao, part, whole }: Pick<View, "dao"> & { part: bigint; whole: bigint }) {
  const words = part >= whole ? `${power(dao, whole)} · reached` : `${rounded(part)} of ${power(dao, whole)}`;
  return <Line name="Quorum" words={words} ink="accent" part={part} whole={whole} />;
}

function Counts({ dao, proposal }: View) {
  const { state, ballot, quorum, quorumCounted, majority } = proposal;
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
  if (state === "pending") return <p class="muted">Only the voting power that is held when voting opens will count.</p>;
  const parts = partsOf(ballot.options);
  if (!parts) return <p class="muted">This {dao.noun} does not report its tally in a form that Gavel knows.</p>;
  const total = sumOf(parts);

  return (
    <>
      <ul class="tally">
        {parts.map(({ id, label, ink, score }) => {
          const words = `${power(dao, score)} · ${formatPercent(score, total)}`;
          return <Line key={id} name={label} words={words} ink={ink} part={score} whole={total} />;
        })}
        {hasQuorumRule(proposal) && quorum !== null && quorumCounted !== null && (
          <Quorum dao={dao} part={exact(quorumCounted)} whole={exact(quorum)} />
        )}
      </ul>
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
      {winners && <p class="quoted">{winnerWords(ballot.options, winners)}</p>}
      <Counts dao={dao} proposal={proposal} />
      {children}
    </Card>
  );
}
