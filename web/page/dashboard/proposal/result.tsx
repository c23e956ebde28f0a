import type { ComponentChildren } from "preact";
import { formatVotes } from "../../../../governance/daos/dao.ts";
import { isDecided } from "../../../../governance/proposals/lifecycle.ts";
import { CHOICE_NAMES, DEFEAT_WORDS, totalOf } from "../../../../governance/proposals/outcome.ts";
import { formatPercent } from "../../../../governance/text/format.ts";
import { Bar, type Ink, tallyOf } from "../parts/bar.tsx";
import { Card } from "../parts/card.tsx";
import { deadlineWords } from "../parts/proposal-item.tsx";
import { power } from "../site.ts";
import type { View } from "./view.ts";

function Line(props: { name: string; words: string; ink: Ink; part: bigint; whole: bigint }) {
  return (
    <li>
      <p class="spread small">
        <b>{props.name}</b> <bdi class="muted number">{props.words}</bdi>
      </p>
      <Bar parts={[[props.ink, props.part]]} whole={props.whole} />
    </li>
  );
}

function Quorum({ dao, part, whole }: Pick<View, "dao"> & { part: bigint; whole: bigint }) {
  const words = part >= whole ? `${power(dao, whole)} · reached` : `${formatVotes(dao, part)} of ${power(dao, whole)}`;
  return <Line name="Quorum" words={words} ink="accent" part={part} whole={whole} />;
}

function Counts({ dao, proposal }: View) {
  const { state, quorum, quorumCounted, majority } = proposal;
  if (state === "pending") return <p class="muted">Only the voting power that is held when voting opens will count.</p>;
  if (!proposal.tally) return <p class="muted">This governor does not report its tally in a form that Gavel knows.</p>;
  const tally = tallyOf(proposal.tally);
  const total = totalOf(tally);
  return (
    <>
      <ul class="tally">
        {dao.choices.map((choice) => {
          const words = `${power(dao, tally[choice])} · ${formatPercent(tally[choice], total)}`;
          return (
            <Line
              key={choice}
              name={CHOICE_NAMES[choice]}
              words={words}
              ink={choice}
              part={tally[choice]}
              whole={total}
            />
          );
        })}
        {quorum !== null && quorumCounted !== null && (
          <Quorum dao={dao} part={BigInt(quorumCounted)} whole={BigInt(quorum)} />
        )}
      </ul>
      {quorum !== null && quorumCounted === null && <p class="muted small quoted">Quorum is {power(dao, quorum)}.</p>}
      {majority !== null && (
        <p class="muted small quoted">For must exceed {power(dao, majority)}, half of all voting power.</p>
      )}
    </>
  );
}

/** The contract's own count, above what a visitor can do about it. */
export function Result({ dao, proposal, children }: View & { children: ComponentChildren }) {
  const { state, defeatCause } = proposal;
  const open = state === "active" || state === "pending";
  return (
    <Card
      title={isDecided(state) ? "Result" : "Tally"}
      aside={open && <span class="muted small">{deadlineWords(dao, proposal)}</span>}
    >
      {defeatCause && <p>Defeated {DEFEAT_WORDS[defeatCause]}.</p>}
      <Counts dao={dao} proposal={proposal} />
      {children}
    </Card>
  );
}
