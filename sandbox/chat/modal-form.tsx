import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Modal, Select, TextInput } from "../discord/schemas/components.ts";
import { useChat } from "./chat.ts";
import { Markdown } from "./markdown.tsx";
import { pickedIn, SelectMenu } from "./select-menu.tsx";

const PARAGRAPH = 2;

interface Part {
  input?: TextInput | Select;
  label?: string;
  note?: string;
}

function partOf(part: Modal["components"][number]): Part {
  if ("content" in part) return { note: part.content };
  if ("component" in part) return { input: part.component, label: part.label, note: part.description };
  return { input: part.components[0], label: part.components[0].label };
}

/** What was typed in forms that were dismissed, by member and form. As on Discord, it is there when one opens again. */
const unsent = new Map<string, Record<string, FormDataEntryValue>>();

/** A form that the bot has opened. It stays, with what was typed, until it is accepted or dismissed. */
export function ModalForm({ modal, onClose }: { modal: Modal; onClose(): void }) {
  const { act, refusal, view } = useChat();
  const key = `${view.member.id} ${modal.title}`;
  const [typed] = useState(unsent.get(key));
  const [busy, setBusy] = useState(false);
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const parts = modal.components.map(partOf);

  async function submit(event: Event & { currentTarget: HTMLFormElement }) {
    event.preventDefault();
    const form = event.currentTarget;
    const fields = parts
      .flatMap(({ input }) => input ?? [])
      .map((it) => [it.custom_id, "style" in it ? new FormData(form).get(it.custom_id) : pickedIn(form, it)]);
    setBusy(true);
    if (await act({ do: "submit", fields: Object.fromEntries(fields) })) {
      unsent.delete(key);
      onClose();
    }
    setBusy(false);
  }

  return (
    <dialog ref={dialog} onClose={onClose} aria-label={modal.title}>
      <form
        onSubmit={submit}
        onInput={({ currentTarget }) => unsent.set(key, Object.fromEntries(new FormData(currentTarget)))}
      >
        <h2>{modal.title}</h2>
        {parts.map(({ input, label, note }) =>
          input ? (
            <div key={input.custom_id} class="field">
              <strong>{label}</strong>
              {"style" in input ? (
                <TextField
                  input={{ ...input, value: typed?.[input.custom_id]?.toString() ?? input.value }}
                  label={label}
                />
              ) : (
                <SelectMenu select={input} label={label} />
              )}
              {note && <small>{note}</small>}
            </div>
          ) : (
            <Markdown key={note} text={note} />
          ),
        )}
        {refusal && <p role="alert">{refusal}</p>}
        <footer>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" class="primary" disabled={busy}>
            Submit
          </button>
        </footer>
      </form>
    </dialog>
  );
}

function TextField({ input, label }: { input: TextInput; label?: string }) {
  const field = {
    "aria-label": label,
    name: input.custom_id,
    defaultValue: input.value,
    placeholder: input.placeholder,
    required: input.required ?? true,
    maxLength: input.max_length,
  };
  return input.style === PARAGRAPH ? <textarea rows={6} {...field} /> : <input autocomplete="off" {...field} />;
}
