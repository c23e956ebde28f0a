import { useState } from "preact/hooks";
import type { ActionRow, Button, Select } from "../discord/schemas/components.ts";
import { useChat } from "./chat.ts";
import { Link } from "./link.tsx";
import { pickedIn, SelectMenu } from "./select-menu.tsx";

const BUTTON_STYLES = ["", "primary", "", "success", "danger"];

/** One row of a message's buttons, or its select menu. */
export function Controls({ message, row }: { message: string; row: ActionRow }) {
  return (
    <div class="controls">
      {row.components.map((it) =>
        "style" in it ? (
          <MessageButton key={it.custom_id ?? it.url} message={message} button={it} />
        ) : (
          <MessageSelect key={it.custom_id} message={message} select={it} />
        ),
      )}
    </div>
  );
}

function MessageButton({ message, button }: { message: string; button: Button }) {
  const { act } = useChat();
  const [busy, setBusy] = useState(false);
  const label = [button.emoji?.name, button.label].filter(Boolean).join(" ");
  if (button.url && !button.disabled) {
    return (
      <Link to={button.url} button>
        {label} <span aria-hidden="true">↗</span>
      </Link>
    );
  }

  async function click() {
    setBusy(true);
    await act({ do: "click", message, customId: button.custom_id ?? "" });
    setBusy(false);
  }

  return (
    <button type="button" class={BUTTON_STYLES[button.style]} disabled={busy || button.disabled} onClick={click}>
      {label}
    </button>
  );
}

function MessageSelect({ message, select }: { message: string; select: Select }) {
  const { act } = useChat();
  const multiple = select.max_values > 1;

  function send(event: Event & { currentTarget: HTMLFormElement }) {
    event.preventDefault();
    void act({ do: "select", message, customId: select.custom_id, picked: pickedIn(event.currentTarget, select) });
  }

  return (
    <form onSubmit={send} onChange={multiple ? undefined : send}>
      <SelectMenu select={select} />
      {multiple && <button type="submit">Choose</button>}
    </form>
  );
}
