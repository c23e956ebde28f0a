import type { ComposerView, Composition, Saved, SaveOutcome, Saving } from "../../../governance/proposals/composer.ts";
import type { Problem } from "../request.ts";
import { request } from "../request.ts";
import { forget, keep, keptFor, randomId } from "./kept.ts";

const PAUSE_MS = 500;
/** Someone who never pauses is saved all the same. */
const LONGEST_MS = 4000;
const RETRY_MS = 3000;
const MOST_BASES = 150;

export interface SaveState {
  composition: Composition;
  /** What Gavel has, once that is all that was typed. */
  stamp: string | null;
  problem: Problem | null;
  /** The draft as it was changed elsewhere. Nothing is saved until the member has chosen. */
  theirs: Saved | null;
  /** Whether this browser has what Gavel has not. */
  isKept: boolean;
}

export const call = <Result>(verb: string, body: object = {}) =>
  request<Result>(`${location.pathname.replace(/\/+$/, "")}/${verb}`, body);

/** Keeps a draft in this browser at each keystroke, and with Gavel at each pause. */
export function startAutosave(view: ComposerView, onChange: (state: SaveState) => void) {
  const tab = randomId();
  const earlier = keptFor(({ draftId }) => draftId === view.draftId);
  let bases = earlier?.bases ?? [view.stamp];
  let state: SaveState = {
    composition: view.composition,
    stamp: view.stamp,
    problem: null,
    theirs: null,
    isKept: true,
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  let saving: Promise<void> | null = null;
  let unsavedSince: number | null = null;

  function update(changes: Partial<SaveState>): void {
    state = { ...state, ...changes };
    if (state.stamp !== null) forget(tab);
    else
      state.isKept = keep({
        tab,
        draftId: view.draftId,
        path: location.pathname,
        at: Date.now(),
        composition: state.composition,
        bases,
      });
    onChange(state);
  }

  function saveIn(ms: number): void {
    clearTimeout(timer);
    timer = setTimeout(save, ms);
  }

  async function send(): Promise<void> {
    const [{ composition }, stamp] = [state, randomId()];
    // Before it is sent: if the reply is lost, Gavel may have it all the same.
    bases = [...bases.slice(0, 1), ...bases.slice(1).slice(-MOST_BASES), stamp];
    unsavedSince = null;
    update({});
    const answer = await call<SaveOutcome>("save", { composition, stamp, bases } satisfies Saving);
    if ("problem" in answer) {
      if (answer.passing) saveIn(RETRY_MS);
      return update({ problem: answer });
    }
    if (answer.theirs) return update({ problem: null, theirs: answer.theirs });
    bases = [stamp];
    update({ problem: null, stamp: composition === state.composition ? stamp : null });
  }

  /** Resolves once all that was typed has been sent, well or badly. */
  async function save(): Promise<void> {
    while (saving) await saving;
    if (state.stamp !== null || state.theirs) return;
    saving = send().finally(() => {
      saving = null;
    });
    await saving;
  }

  function edit(changes: Partial<Composition>): void {
    unsavedSince ??= Date.now();
    update({ composition: { ...state.composition, ...changes }, stamp: null });
    saveIn(Math.min(PAUSE_MS, unsavedSince + LONGEST_MS - Date.now()));
  }

  if (earlier) {
    edit(earlier.composition);
    if (state.isKept) forget(earlier.tab);
  }
  addEventListener("online", save);
  document.addEventListener("visibilitychange", save);
  addEventListener("beforeunload", (event) => state.stamp === null && !state.isKept && event.preventDefault());

  return {
    state: () => state,
    edit,
    save,

    /** Settles a conflict. */
    choose(whose: "mine" | "theirs"): void {
      const { theirs } = state;
      if (!theirs) return;
      bases = [theirs.stamp];
      update(whose === "theirs" ? { ...theirs, theirs: null } : { theirs: null });
      void save();
    },
  };
}
