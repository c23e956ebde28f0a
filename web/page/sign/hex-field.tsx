import { useId } from "preact/hooks";

interface Props {
  label: string;
  text: string;
  onInput: (text: string) => void;
  /** What is wrong with the text, and how to put it right. */
  problem: string | undefined;
}

/** A field for an address or a signature, which a phone's keyboard must not correct. */
export function HexField({ label, text, onInput, problem }: Props) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        value={text}
        onInput={(event) => onInput(event.currentTarget.value)}
        placeholder="0x…"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-invalid={Boolean(problem)}
        aria-describedby={problem ? `${id}-advice` : undefined}
      />
      {problem && (
        <p id={`${id}-advice`} class="field-error" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
