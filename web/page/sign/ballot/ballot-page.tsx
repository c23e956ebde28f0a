import { useId, useState } from "preact/hooks";
import { ruleOf, typeOf } from "../../../../governance/ballots/ballot.ts";
import type { BallotForm, SigningView } from "../../../../governance/signing/signing.ts";
import { comparable } from "../../../../governance/text/cut.ts";
import { Original } from "../../ui/original.tsx";
import { Status } from "../controls.tsx";
import { fill } from "../link-api.ts";
import { warning } from "../stage.ts";
import type { Marks } from "./marks.ts";
import { choiceOf, useMarks } from "./marks.ts";
import { Picks } from "./picks.tsx";
import { Ranking } from "./ranking.tsx";
import { Weights } from "./weights.tsx";
import "./ballot.css";

const SEARCHED_FROM = 12;
const MOST_LISTED = 50;
const CONTROLS = { one: Picks, some: Picks, ranking: Ranking, weights: Weights, nothing: Picks };

/** The page on which a member makes their choice. It leads to the one on which they read it over and sign. */
export function BallotPage({ view, ballot }: { view: SigningView; ballot: BallotForm }) {
  const [marks, mark] = useMarks();
  const [sought, setSought] = useState("");
  const [status, setStatus] = useState<{ busy?: true; problem?: string }>({});
  const id = useId();
  const [{ asks }, rule] = [typeOf(ballot), ruleOf(ballot, false)];
  const Control = CONTROLS[asks];

  const words = comparable(sought).split(" ");
  const matching = ballot.options.filter(
    ({ id: own, label }, at) =>
      !(asks === "ranking" && marks.picked.includes(own)) &&
      words.every((word) => comparable(`${at + 1} ${label}`).includes(word)),
  );
  const unlisted = matching.length - MOST_LISTED;

  async function submit(event: Event) {
    event.preventDefault();
    const made = choiceOf(ballot, marks);
    if (status.busy) return;
    if ("lacks" in made) return setStatus({ problem: made.lacks });
    setStatus({ busy: true });
    const answer = await fill({ ...made, reason: marks.reason });
    setStatus("problem" in answer ? { problem: answer.problem } : {});
    if ("url" in answer) location.assign(answer.url);
  }

  function change(changes: Partial<Marks>) {
    mark(changes);
    if (status.problem) setStatus({});
  }

  return (
    <form class="card stack alone ballot-page" onSubmit={submit}>
      <div class="stack-tight">
        <h1>{view.heading}</h1>
        <p class="subject quoted">{view.subject}</p>
        {rule && <p class="muted small">{rule}</p>}
      </div>
      {ballot.options.length >= SEARCHED_FROM && (
        <div class="field">
          <label for={`${id}-search`}>Search the {ballot.options.length} options</label>
          <input
            id={`${id}-search`}
            type="search"
            value={sought}
            onInput={(event) => setSought(event.currentTarget.value)}
            onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          />
        </div>
      )}
      <Control ballot={ballot} found={matching.slice(0, MOST_LISTED)} marks={marks} mark={change} />
      {unlisted > 0 && <p class="muted small">And {unlisted} more. Search to find them.</p>}
      {sought && matching.length === 0 && <p class="muted small">No option has those words.</p>}
      {ballot.reasonLimit > 0 && (
        <div class="field">
          <label for={`${id}-reason`}>
            Reason (optional and public, up to {ballot.reasonLimit.toLocaleString("en-US")} characters)
          </label>
          <textarea
            id={`${id}-reason`}
            rows={3}
            value={marks.reason}
            onInput={(event) => change({ reason: event.currentTarget.value })}
          />
        </div>
      )}
      {view.description && <Original text={view.description} label="The proposal's text, as written" />}
      <div class="stack-tight ballot-foot">
        <Status notice={status.problem ? warning(status.problem) : undefined} />
        <button type="submit" class="button primary">
          {status.busy ? "Checking…" : "Continue"}
        </button>
      </div>
    </form>
  );
}
