import { useId, useRef, useState } from "preact/hooks";

/** A value to take elsewhere. Where the clipboard is out of reach, as in a frame, the button selects it instead. */
export function CopyField({ label, value }: { label: string; value: string }) {
  const id = useId();
  const field = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState<"Copied" | "Selected">();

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
      <textarea
        id={id}
        ref={field}
        class="mono"
        readOnly
        rows={Math.min(Math.ceil(value.length / 36), 4)}
        value={value}
      />
    </div>
  );
}
