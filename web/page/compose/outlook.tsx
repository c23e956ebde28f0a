import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { DraftCheck } from "../../../governance/proposals/composer.ts";
import { Doing } from "../ui/actions.tsx";
import { Callout } from "../ui/callout.tsx";
import { ExternalLink } from "../ui/external-link.tsx";
import { FactRow } from "../ui/fact-row.tsx";
import type { SaveState } from "./autosave.ts";
import { call } from "./autosave.ts";

const CHECK_PAUSE_MS = 300;

export interface Checked {
  /** The last answer, which stays until the next. */
  check: DraftCheck | undefined;
  isCurrent: boolean;
  problem: string | undefined;
  again(): void;
}

/** Asks what a draft would do whenever its actions or terms have changed and are saved. Its words cost the chain nothing. */
export function useCheck({ composition: { parts, terms }, stamp }: SaveState): Checked {
  const [round, setRound] = useState(0);
  const subject = useMemo(() => JSON.stringify([parts, terms, round]), [parts, terms, round]);
  const [last, setLast] = useState<{ subject: string; check?: DraftCheck; problem?: string }>({ subject: "" });
  const asked = useRef("");
  const isSaved = stamp !== null;
  useEffect(() => {
    if (!isSaved || asked.current === subject) return;
    const timer = setTimeout(async () => {
      asked.current = subject;
      const answer = await call<DraftCheck>("check");
      if (asked.current === subject)
        setLast("problem" in answer ? { subject, problem: answer.problem } : { subject, check: answer });
    }, CHECK_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [subject, isSaved]);
  useEffect(() => {
    // The way past an obstacle, or the network, may have come meanwhile.
    const retry = () =>
      !document.hidden && (last.problem || last.check?.obstacle?.way) && setRound((count) => count + 1);
    addEventListener("online", retry);
    document.addEventListener("visibilitychange", retry);
    return () => {
      removeEventListener("online", retry);
      document.removeEventListener("visibilitychange", retry);
    };
  }, [last]);
  return {
    check: last.check,
    problem: last.problem,
    isCurrent: last.subject === subject,
    again: () => setRound(round + 1),
  };
}

/** What a draft would do, or what keeps it from doing anything. */
export function Outlook({ check, problem, isCurrent, again }: Checked) {
  const { obstacle, outlook } = check ?? {};
  return (
    <section class="card stack" aria-label="What it would do" aria-busy={!isCurrent}>
      <div class="across">
        <h2>What it would do</h2>
        <button type="button" class="link" onClick={again}>
          {isCurrent ? "Check again" : "Out of date. Checking…"}
        </button>
      </div>
      {problem && (
        <Callout tone="warning">
          <p class="quoted">{problem}</p>
        </Callout>
      )}
      {obstacle && (
        <Callout
          tone="warning"
          title={obstacle.part === null ? "It cannot be submitted yet" : `Action ${obstacle.part + 1} is not ready`}
        >
          <p class="quoted">{obstacle.message}</p>
          {obstacle.way && <ExternalLink href={obstacle.way.url}>{obstacle.way.label}</ExternalLink>}
        </Callout>
      )}
      {outlook && (
        <>
          {outlook.actions.length > 0 && (
            <div class="stack-tight">
              <Doing {...outlook} />
            </div>
          )}
          {outlook.facts.length > 0 && (
            <dl class="facts">
              {outlook.facts.map((fact) => (
                <FactRow key={fact.label} fact={fact} />
              ))}
            </dl>
          )}
          {outlook.notes.map((note) => (
            <p key={note} class={note.startsWith("Warning") ? "field-error quoted" : "small quoted"}>
              {note}
            </p>
          ))}
          {outlook.needed && <p class="muted small quoted">Proposing takes {outlook.needed} of voting power.</p>}
          {outlook.lacksProposer && (
            <Callout tone="info" title="None of your linked wallets may propose this">
              <p>Use another wallet, or run /propose compose in Discord, press Preview, and ask for a sponsor.</p>
            </Callout>
          )}
        </>
      )}
    </section>
  );
}
