import { useRef, useState } from "preact/hooks";
import type { Outcome } from "../chat-server/actions.ts";
import type { Choice } from "../discord/schemas/command.ts";
import { call } from "./api.ts";
import { useChat } from "./chat.ts";

interface Props {
  command: string;
  id: string;
  name: string;
  required?: boolean;
  typed: string;
}

/** An option with autocomplete. A picked suggestion shows its name and sends its value. */
export function SuggestingInput({ command, id, name, required, typed }: Props) {
  const { member, channel } = useChat().view;
  const [entry, setEntry] = useState<Choice>({ name: typed, value: typed });
  const [choices, setChoices] = useState<Choice[]>([]);
  const latest = useRef(0);

  async function suggest({ form, value }: HTMLInputElement) {
    const turn = ++latest.current;
    const others = [...new FormData(form ?? undefined)].filter(([, given]) => typeof given === "string");
    const options = { ...Object.fromEntries(others), [name]: value };
    const action = { do: "autocomplete", name: command, focused: name, options };
    // As on Discord, suggestions that fail leave the member free to type.
    const outcome = await call<Outcome>("act", { member: member.id, channel: channel.id }, action).catch(() => null);
    if (turn === latest.current) setChoices(outcome?.choices ?? []);
  }

  function pick(choice: Choice) {
    latest.current++;
    setEntry(choice);
    setChoices([]);
  }

  return (
    <div class="suggesting">
      <input type="hidden" name={name} value={entry.value} />
      <input
        id={id}
        required={required}
        autocomplete="off"
        value={entry.name}
        onFocus={({ currentTarget }) => suggest(currentTarget)}
        onInput={({ currentTarget }) => {
          setEntry({ name: currentTarget.value, value: currentTarget.value });
          void suggest(currentTarget);
        }}
      />
      {choices.length > 0 && (
        <div class="menu">
          {choices.map((choice) => (
            <button
              key={choice.value}
              type="button"
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => pick(choice)}
            >
              {choice.name}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
