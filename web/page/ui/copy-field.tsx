import { useId, useRef, useState } from "preact/hooks";

/** A value to take elsewhere. Where the clipboard is out of reach, as in a frame, the button selects it instead. */
export function CopyField({ label, value, maxRows = 5 }: { label: string; value: string; maxRows?: number }) {
  const id = useId();
  const field = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState<"Copied" | "Selected">();
  const rows = value.split("\n").reduce((sum, line) => sum + Math.ceil((line.length + 1) / 30), 0);

  async function copy() {
    try {
      await navigator.clipboard.writeText(value);
      setOutcome("Copied");
    } catch {
      field.current?.select();
      setOutcome("Selected");
    }
    setTimeout(() => setOutcome(undefined), 2000);
  }

  return (
    <div class="field">
      <div class="field-head">
        <label for={id}>{label}</label>
        <button type="button" class="link" onClick={copy} aria-live="polite">
          {outcome ?? "Copy"}
          <span class="visually-hidden"> {label}</span>
        </button>
      </div>
      <textarea id={id} ref={field} class="mono" readOnly rows={Math.min(rows, maxRows)} value={value} />
    </div>
  );
}
