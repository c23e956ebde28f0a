import { useId, useState } from "preact/hooks";
import { decodeText } from "../../../governance/input/decode-text.ts";
import type { Field } from "../../../governance/proposals/kinds.ts";
import { LINE } from "../../../governance/proposals/kinds.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { capitalised } from "../../../governance/text/format.ts";

interface InputProps {
  label: string;
  hint?: string;
  value: string;
  onChange(value: string): void;
  problem?: string | undefined;
  /** Labels by value, for a menu. */
  choices?: Record<string, string> | undefined;
  rows?: number;
}

/** A field with its label, its hint and what is wrong with it. */
export function Input({ label, hint, value, onChange, problem, choices, rows }: InputProps) {
  const id = useId();
  const shared = {
    id,
    value,
    "aria-describedby": hint || problem ? `${id}-about` : undefined,
    "aria-invalid": problem ? true : undefined,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => onChange(currentTarget.value),
  };
  const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: false } as const;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {choices ? (
        <select {...shared}>
          {Object.entries({ "": "Choose…", ...choices }).map(([each, words]) => (
            <option key={each} value={each}>
              {words}
            </option>
          ))}
        </select>
      ) : rows ? (
        <textarea {...shared} {...plain} class="mono" rows={rows} />
      ) : (
        <input {...shared} {...plain} />
      )}
      {(hint || problem) && (
        <p id={`${id}-about`} class={problem ? "field-error quoted" : "muted small"}>
          {problem ?? hint}
        </p>
      )}
    </div>
  );
}

interface OptionsProps {
  fields: Field[];
  options: Record<string, string>;
  onChange(options: Record<string, string>): void;
  /** A refusal. It stands under the field whose name it begins with. */
  problem?: string | undefined;
}

export const isAbout = ({ name }: Field, problem = "") => problem.startsWith(`${name}: `);

/** The options of a `/propose` command. */
export function OptionFields({ fields, options, onChange, problem }: OptionsProps) {
  return (
    <>
      {fields.map((field) => (
        <Input
          key={field.name}
          label={capitalised(field.name.replace("_", " ").replace("nft", "NFT"))}
          hint={field.description}
          value={options[field.name] ?? ""}
          choices={field.choices}
          {...(field.maxLength > LINE && { rows: 2 })}
          problem={isAbout(field, problem) ? problem?.slice(field.name.length + 2) : undefined}
          onChange={(value) => onChange({ ...options, [field.name]: value })}
        />
      ))}
    </>
  );
}

/** Picks a text file, however it was saved, and says so if it cannot be read. */
export function FilePicker({
  label,
  accept,
  mostKb,
  onRead,
}: {
  label: string;
  accept: string;
  mostKb: number;
  onRead(name: string, text: string): void;
}) {
  const [problem, setProblem] = useState<string>();
  async function read(input: HTMLInputElement) {
    const file = input.files?.[0];
    if (!file) return;
    try {
      if (file.size > mostKb * 1024)
        throw new Refusal(`${file.name} is larger than ${mostKb} KB. Choose a smaller file.`);
      onRead(file.name.slice(-200), decodeText(new Uint8Array(await file.arrayBuffer()), file.name));
      setProblem(undefined);
    } catch (error) {
      setProblem(error instanceof Refusal ? error.message : `${file.name} could not be read. Choose it again.`);
    }
    input.value = "";
  }
  return (
    <div>
      <label class="link picker">
        {label}
        <input class="visually-hidden" type="file" accept={accept} onChange={(event) => read(event.currentTarget)} />
      </label>
      {problem && (
        <p class="field-error quoted" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
