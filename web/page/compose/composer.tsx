import { useState } from "preact/hooks";
import type { SigningLink } from "../../../governance/api/fields.ts";
import type { ComposerView, Composition } from "../../../governance/proposals/composer.ts";
import { plural } from "../../../governance/text/format.ts";
import { Callout } from "../ui/callout.tsx";
import { call, type SaveState, startAutosave } from "./autosave.ts";
import { OptionFields } from "./fields.tsx";
import { Outlook, useCheck } from "./outlook.tsx";
import { Parts } from "./parts.tsx";
import { Words } from "./words.tsx";

function saveWords({ stamp, problem, theirs, isKept }: SaveState): string {
  if (stamp !== null) return "Saved";
  if (!problem && !theirs) return "Saving…";
  return isKept ? "Kept on this device only" : "Not saved: copy your text";
}

/** The page on which a draft is written. It leads to the one on which it is read over and signed. */
export function Composer({ view }: { view: ComposerView }) {
  const [, redraw] = useState<SaveState>();
  const [draft] = useState(() => startAutosave(view, redraw));
  const [status, setStatus] = useState<{ busy?: true; problem?: string }>({});
  const state = draft.state();
  const { composition, problem, theirs } = state;
  const checked = useCheck(state);
  const check = checked.isCurrent ? checked.check : undefined;

  function edit(changes: Partial<Composition>) {
    if (status.problem) setStatus({});
    draft.edit(changes);
  }

  async function submit() {
    if (status.busy) return;
    setStatus({ busy: true });
    await draft.save();
    const { stamp } = draft.state();
    if (stamp === null) return setStatus({});
    const link = await call<Partial<SigningLink>>("submit", { stamp });
    if ("problem" in link) return setStatus(link);
    if (draft.state().stamp !== stamp)
      return setStatus({ problem: "You changed it while it was being checked. Press again." });
    setStatus({});
    // With no link, it was changed elsewhere, and saving it once more brings up the choice.
    if (link.url) location.assign(link.url);
    else draft.edit({});
  }

  return (
    <div class="composer stack">
      <header class="stack-tight">
        <h1>Write a proposal</h1>
        <p class="muted small">
          For <b class="quoted">{view.dao.name}</b> · {view.dao.network}. A draft of{" "}
          <b class="quoted">{view.audience.member}</b>, private until it is shared or submitted.
        </p>
      </header>
      {view.submittedAs && composition === view.composition && (
        <Callout tone="success" title={`Submitted as ${view.submittedAs}`}>
          <p>Editing it here changes nothing of that proposal. It makes a new one.</p>
        </Callout>
      )}
      <Words {...composition} addendum={checked.check?.outlook?.addendum ?? ""} onChange={edit} />
      <div class="doing">
        <div class="stack">
          {Object.keys(view.kinds).length > 0 && (
            <Parts parts={composition.parts} kinds={view.kinds} check={check} onChange={(parts) => edit({ parts })} />
          )}
          {view.termFields.length > 0 && (
            <section class="card stack">
              <h2>The vote</h2>
              <OptionFields
                fields={view.termFields}
                options={composition.terms}
                problem={check?.obstacle?.message}
                onChange={(terms) => edit({ terms })}
              />
            </section>
          )}
        </div>
        <Outlook {...checked} />
      </div>
      <div class="foot stack-tight">
        <div role="alert">
          {theirs ? (
            <Callout tone="warning" title="This draft was changed elsewhere">
              <p>
                In another tab or in Discord. That version has {plural(theirs.composition.text.length, "character")} and{" "}
                {plural(theirs.composition.parts.length, "action")}. Which should stand?
              </p>
              <div class="across">
                <button type="button" class="link" onClick={() => draft.choose("mine")}>
                  Keep this one
                </button>
                <button type="button" class="link" onClick={() => draft.choose("theirs")}>
                  Use the other
                </button>
              </div>
            </Callout>
          ) : (
            (problem || status.problem) && (
              <Callout tone="warning">
                <p class="quoted">
                  {status.problem ??
                    (problem?.passing
                      ? "Gavel cannot save just now. Keep writing: it tries again by itself."
                      : problem?.problem)}
                </p>
              </Callout>
            )
          )}
        </div>
        <div class="across">
          <span class="muted small" role="status">
            {saveWords(state)}
          </span>
          <button type="submit" class="button primary" onClick={submit}>
            {status.busy ? "Checking…" : "Review and submit"}
          </button>
        </div>
      </div>
    </div>
  );
}
