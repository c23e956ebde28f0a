import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { typeOf } from "../../../../governance/ballots/ballot.ts";
import { hasUsualLabels } from "../../../../governance/ballots/basic.ts";
import { MAX_REASON } from "../../../../governance/proposals/objections.ts";
import { openOptions } from "../../../../governance/proposals/proposal.ts";
import { plural } from "../../../../governance/text/format.ts";
import { relative } from "../../ui/time.tsx";
import { useRemembered } from "../../ui/visit.ts";
import { ToSigning } from "../parts/to-signing.tsx";
import { counted, nowOn, proposalPath, type View } from "../site.ts";

const MOST_LISTED = 11;

function Ballot({ proposal }: Pick<View, "proposal">) {
  const { options, takesReason } = proposal.ballot;
  const id = useId();
  const [chosen, setChosen] = useRemembered("choice", "");
  const [reason, setReason] = useRemembered("reason", "");
  const room = MAX_REASON - reason.trim().length;
  const box = useRef<HTMLTextAreaElement>(null);
  // Not `maxlength`, which would cut a pasted text short without a word.
  useLayoutEffect(() => box.current?.setCustomValidity(room < 0 ? `Shorten it by ${plural(-room, "character")}.` : ""));
  return (
    <ToSigning path={`${proposalPath(proposal)}/vote-link`} label="Vote with your wallet" isPinned>
      <fieldset>
        <legend>Your vote</legend>
        <div class={hasUsualLabels({ options }) ? "ballot" : "ballot listed"}>
          {openOptions({ options }, proposal.phase).map((option) => (
            <label key={option.id}>
              <input
                type="radio"
                name="choice"
                value={option.id}
                checked={option.id === chosen}
                onChange={() => setChosen(option.id)}
                required
              />
              <span class="quoted">{option.label}</span>
            </label>
          ))}
        </div>
      </fieldset>
      {takesReason && chosen && (
        <div class="field">
          <label for={id}>Reason (optional and public, up to {counted(MAX_REASON)} characters)</label>
          <textarea
            id={id}
            name="reason"
            rows={3}
            dir="auto"
            ref={box}
            value={reason}
            aria-describedby={`${id}-room`}
            onInput={(event) => setReason(event.currentTarget.value)}
          />
          <p id={`${id}-room`} class={room < 0 ? "small over" : "muted small"}>
            {room < 0 ? `${counted(-room)} too many` : `${counted(room)} left`}
          </p>
        </div>
      )}
    </ToSigning>
  );
}

/** A few single choices are made here, and any other on a page of its own. */
function Voting({ proposal }: Pick<View, "proposal">) {
  const { ballot, listing } = proposal;
  if (ballot.shielded || ballot.options.length === 0) {
    return (
      listing && (
        <div class="pinned">
          <a class="button primary" href={listing.url} rel="noreferrer">
            Vote on Snapshot
          </a>
        </div>
      )
    );
  }
  if (typeOf(ballot).asks === "one" && ballot.options.length <= MOST_LISTED) return <Ballot proposal={proposal} />;
  return <ToSigning path={`${proposalPath(proposal)}/ballot-link`} label="Fill in your ballot" isPinned />;
}

/** The step that is open to a visitor now: vote, queue or execute. */
export function Act({ dao, proposal }: View) {
  const { state, nextStep, eta } = proposal;
  if (state === "active") return proposal.listing?.flagged ? null : <Voting proposal={proposal} />;
  if (!nextStep) return null;
  if (proposal.isSignal) return <p class="act">It is a signal, so nothing needs carrying out.</p>;
  if (state === "queued" && eta !== null && eta > nowOn(dao)) {
    return <p class="act">It can be executed {relative(eta, nowOn(dao))}.</p>;
  }
  const label = `${nextStep === "queue" ? "Queue" : "Execute"} with your wallet`;
  return (
    <ToSigning path={`${proposalPath(proposal)}/execute-link`} label={label}>
      <p>It has passed. Anyone can {nextStep} it, for the price of the gas.</p>
    </ToSigning>
  );
}
