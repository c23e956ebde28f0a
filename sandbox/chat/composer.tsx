import { useState } from "preact/hooks";
import type { MenuEntry } from "../discord/driver/commands.ts";
import { useChat } from "./chat.ts";
import { CommandForm } from "./command-form.tsx";
import { type Prefill, readTyped } from "./typed-command.ts";

/** The box at the foot of the page: a message, the slash menu, or the chosen command's options. */
export function Composer({ command, prefill = {} }: { command?: MenuEntry; prefill?: Prefill }) {
  const { view, act, compose } = useChat();
  const [text, setText] = useState("");
  if (command) return <CommandForm key={command.name} command={command} prefill={prefill} />;

  const { matches, prefill: typed } = readTyped(view.commands, text);

  function choose({ name, options }: MenuEntry) {
    setText("");
    if (options.length > 0) compose(name, typed);
    else void act({ do: "command", name, options: {} });
  }

  async function send(event: Event) {
    event.preventDefault();
    if (matches[0]) choose(matches[0]);
    else if (text.trim() && !text.startsWith("/") && (await act({ do: "say", text }))) setText("");
  }

  return (
    <form class="composer" onSubmit={send}>
      {text.startsWith("/") && (
        <div class="menu">
          {matches.length === 0 && <small>{`${view.member.name} has no such command here.`}</small>}
          {matches.map((entry) => (
            <button key={entry.name} type="button" onClick={() => choose(entry)}>
              <strong>/{entry.name}</strong> <small>{entry.description}</small>
            </button>
          ))}
        </div>
      )}
      <button type="button" aria-label="Commands" onClick={() => setText(text.startsWith("/") ? "" : "/")}>
        /
      </button>
      <input
        aria-label="Message"
        autocomplete="off"
        placeholder={`Type / for commands, as ${view.member.name}`}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button type="submit" class="primary">
        Send
      </button>
    </form>
  );
}
