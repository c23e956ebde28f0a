import type { Select } from "../discord/schemas/components.ts";
import { useChat } from "./chat.ts";
import { pickableIn } from "./pickable.ts";

/** A select menu of a message or a modal, as a field of the form around it. */
export function SelectMenu({ select, label }: { select: Select; label?: string }) {
  const { view } = useChat();
  const multiple = select.max_values > 1;
  const placeholder = select.placeholder ?? "Choose…";
  return (
    <select name={select.custom_id} aria-label={label ?? placeholder} multiple={multiple} disabled={select.disabled}>
      {!multiple && <option value="">{placeholder}</option>}
      {pickableIn(select, view).map((option) => (
        <option key={option.value} value={option.value} selected={option.default}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

/** The values picked in a form's select menu. */
export const pickedIn = (form: HTMLFormElement, select: Select) =>
  new FormData(form).getAll(select.custom_id).map(String).filter(Boolean);
