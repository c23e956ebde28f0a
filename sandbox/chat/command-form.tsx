import { useEffect, useRef, useState } from "preact/hooks";
import type { MenuEntry } from "../discord/driver/commands.ts";
import type { CommandOption } from "../discord/schemas/command.ts";
import { encodeFile } from "./api.ts";
import { useChat } from "./chat.ts";
import { OPTION, pickableFor } from "./pickable.ts";
import { SuggestingInput } from "./suggesting-input.tsx";
import type { Prefill } from "./typed-command.ts";

/** A slash command's options. What was typed stays if the command is refused. */
export function CommandForm({ command, prefill }: { command: MenuEntry; prefill: Prefill }) {
  const { act, compose } = useChat();
  const [busy, setBusy] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  // With options typed, the focus goes to the first that is still needed, or else to Run.
  const first = Object.keys(prefill).length > 0 ? ":invalid, [type=submit]" : "input:not([type=hidden]), select";
  useEffect(() => form.current?.querySelector<HTMLElement>(first)?.focus(), [first]);

  async function run(event: Event & { currentTarget: HTMLFormElement }) {
    event.preventDefault();
    setBusy(true);
    const entries = [...new FormData(event.currentTarget)].map(async ([name, value]) => {
      if (typeof value === "string") return [name, value] as const;
      return [name, value.name && (await encodeFile(value))] as const;
    });
    const options = Object.fromEntries(await Promise.all(entries));
    if (await act({ do: "command", name: command.name, options })) compose();
    setBusy(false);
  }

  return (
    <form class="command" ref={form} onSubmit={run} onKeyDown={({ key }) => key === "Escape" && compose()}>
      <p>
        <strong>/{command.name}</strong> <small>{command.description}</small>
      </p>
      <div class="options">
        {command.options.map((option) => (
          <div key={option.name} class="field">
            <label for={`option-${option.name}`}>{option.name}</label>
            <OptionInput command={command.name} option={option} typed={prefill[option.name]} />
            <small>{option.required ? option.description : `Optional. ${option.description}`}</small>
          </div>
        ))}
      </div>
      <footer>
        <button type="button" onClick={() => compose()}>
          Cancel
        </button>
        <button type="submit" class="primary" disabled={busy}>
          Run
        </button>
      </footer>
    </form>
  );
}

function OptionInput({ command, option, typed = "" }: { command: string; option: CommandOption; typed?: string }) {
  const pickable = pickableFor(option, useChat().view);
  const [chosen, choose] = useState<string>();
  const field = { id: `option-${option.name}`, name: option.name, required: option.required };
  if (option.autocomplete) return <SuggestingInput command={command} typed={typed} {...field} />;
  if (option.type === OPTION.attachment) return <input type="file" {...field} />;
  if (!pickable) return <input autocomplete="off" defaultValue={typed} {...field} />;
  const bare = (text: string) => text.replace(/^[#@]/, "").toLowerCase();
  const picked = pickable.find(({ value, label }) => [value, label].map(bare).includes(bare(typed)));
  return (
    <select
      {...field}
      value={chosen ?? picked?.value ?? ""}
      onChange={({ currentTarget }) => choose(currentTarget.value)}
    >
      <option value="">Choose…</option>
      {pickable.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}
