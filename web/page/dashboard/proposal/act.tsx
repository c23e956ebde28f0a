import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import type { SigningLink } from "../../../../governance/api/fields.ts";
import { typeOf } from "../../../../governance/ballots/ballot.ts";
import { hasUsualLabels } from "../../../../governance/ballots/basic.ts";
import { openOptions } from "../../../../governance/proposals/proposal.ts";
import { request } from "../../request.ts";
import { relative } from "../../ui/time.tsx";
import { Failed } from "../parts/states.tsx";
import { apiUrl, nowOn, proposalPath, type View } from "../site.ts";

interface Props {
  /** The API's route that makes the link. The form's fields are its body. */
  path: string;
  label: string;
  children?: ComponentChildren;
}

const MOST_LISTED = 11;

/** Asks for a signed link and follows it, to the same page that a link from Discord opens. */
function ToSigning({ path, label, children }: Props) {
  const [status, setStatus] = useState<{ busy?: true; problem?: string }>({});

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    if (status.busy) return;
    const fields = Object.fromEntries(new FormData(event.currentTarget as HTMLFormElement));
    setStatus({ busy: true });
    const link = await request<SigningLink>(apiUrl(path), fields);
    setStatus("problem" in link ? link : {});
    if ("url" in link) location.assign(link.url);
  }

  return (
    <form class="stack act" onSubmit={submit}>
      {children}
      {status.problem && <Failed problem={status.problem} />}
      <button type="submit" class="button primary">
        {status.busy ? "Checking…" : label}
      </button>
    </form>
  );
}

function Ballot({ proposal }: Pick<View, "proposal">) {
  const { options, takesReason } = proposal.ballot;
  const id = useId();
  const [chosen, setChosen] = useState(false);
  return (
    <ToSigning path={`${proposalPath(proposal)}/vote-link`} label="Vote with your wallet">
      <fieldset onChange={() => setChosen(true)}>
        <legend>Your vote</legend>
        <div class={hasUsualLabels({ options }) ? "ballot" : "ballot listed"}>
          {openOptions({ options }, proposal.phase).map((option) => (
            <label key={option.id}>
              <input type="radio" name="choice" value={option.id} required />
              <span class="quoted">{option.label}</span>
            </label>
          ))}
        </div>
      </fieldset>
      {takesReason && chosen && (
        <div class="field">
          <label for={id}>Reason (optional and public)</label>
          <textarea id={id} name="reason" rows={3} />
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
        <a class="button primary" href={listing.url} rel="noreferrer">
          Vote on Snapshot
        </a>
      )
    );
  }
  if (typeOf(ballot).asks === "one" && ballot.options.length <= MOST_LISTED) return <Ballot proposal={proposal} />;
  return <ToSigning path={`${proposalPath(proposal)}/ballot-link`} label="Fill in your ballot" />;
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
