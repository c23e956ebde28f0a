import { useState } from "preact/hooks";
import type { Action } from "../chat-server/actions.ts";
import { useChat } from "./chat.ts";
import { formatTime, relativeTime } from "./time.ts";

/** Shows the chain's time and moves it on. */
export function TimeControl() {
  const { view, act } = useChat();
  const [busy, setBusy] = useState(false);
  const { now, nextDeadline } = view;

  async function advance(action: Action) {
    setBusy(true);
    await act(action);
    setBusy(false);
  }

  return (
    <section class="clock" aria-label="Move time on">
      <p>
        Demo time: <time>{formatTime(now)}</time>
        <small>
          {nextDeadline ? `Next: ${nextDeadline.label}, ${relativeTime(nextDeadline.at, now)}` : "No deadline ahead"}
        </small>
      </p>
      <button type="button" disabled={busy} onClick={() => advance({ do: "advance", seconds: 3600 })}>
        +1 hour
      </button>
      <button type="button" disabled={busy} onClick={() => advance({ do: "advance", seconds: 86_400 })}>
        +1 day
      </button>
      <button type="button" disabled={busy || !nextDeadline} onClick={() => advance({ do: "advance-to-deadline" })}>
        To the next deadline
      </button>
    </section>
  );
}
