import { useRef, useState } from "preact/hooks";
import type { ColumnQuestion, ComposerView, DraftCheck, Obstacle } from "../../../governance/proposals/composer.ts";
import type { DraftPart, PartKind } from "../../../governance/proposals/draft.ts";
import { MAX_FILE_KB, PART_KINDS } from "../../../governance/proposals/draft.ts";
import type { Field } from "../../../governance/proposals/kinds.ts";
import type { IconName } from "../ui/icon.tsx";
import { Icon } from "../ui/icon.tsx";
import { CallFields } from "./call-fields.tsx";
import { FilePicker, Input, isAbout, OptionFields } from "./fields.tsx";
import { randomId } from "./kept.ts";

const NAMES: Record<PartKind, string> = {
  transfer: "Payment",
  grant: "Grant",
  "buy-nft": "NFT purchase",
  setting: "Setting",
  member: "Members",
  call: "Contract call",
};

/** The kinds that a file can fill, and the fields that it then stands for. */
const FILES: Partial<Record<PartKind, { label: string; accept: string; fills: string[] }>> = {
  transfer: { label: "Pay many from a CSV file", accept: ".csv,.tsv,.txt", fills: ["to", "amount", "nft_id", "note"] },
  "buy-nft": { label: "Load a Seaport order", accept: ".json", fills: ["nft", "id"] },
  call: { label: "Load a Safe batch", accept: ".json", fills: ["target", "function", "args", "value"] },
};

interface PartProps {
  part: DraftPart;
  fields: Field[];
  obstacle: Obstacle | undefined;
  questions: ColumnQuestion[];
  onChange(part: DraftPart): void;
}

function PartFields({ part, fields, obstacle, questions, onChange }: PartProps) {
  const { kind, options, file } = part;
  const filing = FILES[kind];
  const shown = fields.filter(({ name }) => !(file && filing?.fills.includes(name) && !options[name]));
  const problem = obstacle?.message;
  const Fields = kind === "call" && !file ? CallFields : OptionFields;
  const setText = (name: string, text: string, kept = options) =>
    onChange({ ...part, options: kept, file: { name, text, url: "", size: text.length } });
  const isOfOldFile = (name: string) => name.endsWith("_column") || filing?.fills.includes(name);
  const load = (name: string, text: string) =>
    setText(name, text, Object.fromEntries(Object.entries(options).filter(([option]) => !isOfOldFile(option))));
  return (
    <>
      {file && (
        <Input
          label={file.name}
          rows={8}
          value={file.text ?? ""}
          hint="You can edit it here."
          onChange={(text) => setText(file.name, text)}
        />
      )}
      {questions.map(({ role, options: columns }) => (
        <Input
          key={role}
          label={`Which column has the ${role === "amount" ? "amounts" : "addresses"}?`}
          value={columns.find(({ isChosen }) => isChosen)?.choice ?? ""}
          choices={Object.fromEntries(columns.map(({ choice, label, sample }) => [choice, `${label}: ${sample}`]))}
          onChange={(choice) => onChange({ ...part, options: { ...options, [`${role}_column`]: choice } })}
        />
      ))}
      <Fields
        fields={shown}
        options={options}
        problem={problem}
        onChange={(changed) => onChange({ ...part, options: changed })}
      />
      {problem && !shown.some((field) => isAbout(field, problem)) && <p class="field-error quoted">{problem}</p>}
      {filing && (
        <div class="across">
          <FilePicker
            label={file ? "Load another file" : filing.label}
            accept={filing.accept}
            mostKb={MAX_FILE_KB}
            onRead={load}
          />
          {file && (
            <button type="button" class="link" onClick={() => onChange({ ...part, file: null })}>
              Use no file
            </button>
          )}
        </div>
      )}
    </>
  );
}

interface Props {
  parts: DraftPart[];
  kinds: ComposerView["kinds"];
  /** Absent while it is of other parts than these. */
  check: DraftCheck | undefined;
  onChange(parts: DraftPart[]): void;
}

/** A proposal's actions, in the order in which they run. */
export function Parts({ parts, kinds, check, onChange }: Props) {
  // A part keeps its key when it moves, and so its fields keep the keyboard's focus.
  const keys = useRef<string[]>([]);
  keys.current = parts.map((_, at) => keys.current[at] ?? randomId());
  const [removed, setRemoved] = useState<{ part: DraftPart; at: number } | null>(null);

  function splice(at: number, count: number, ...added: [key: string, part: DraftPart][]) {
    keys.current.splice(at, count, ...added.map(([key]) => key));
    onChange([...parts.slice(0, at), ...added.map(([, part]) => part), ...parts.slice(at + count)]);
  }
  const entry = (at: number) => [keys.current[at] ?? "", parts[at]] as [string, DraftPart];
  const swap = (first: number) =>
    first >= 0 && first + 1 < parts.length && splice(first, 2, entry(first + 1), entry(first));

  function remove(at: number, part: DraftPart) {
    setRemoved({ part, at });
    splice(at, 1);
  }

  function restore() {
    if (removed) splice(Math.min(removed.at, parts.length), 0, [randomId(), removed.part]);
    setRemoved(null);
  }

  const tool = (icon: IconName, label: string, onClick: () => void, isOff = false) => (
    <button type="button" class="tool" aria-label={label} title={label} aria-disabled={isOff} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );

  return (
    <section class="card stack">
      <h2>Actions</h2>
      {parts.length === 0 && (
        <p class="muted small">With none, it is a signal: it moves no funds and changes nothing.</p>
      )}
      {parts.map((part, at) => (
        <fieldset key={keys.current[at]} class="part stack" aria-label={`Action ${at + 1}`}>
          <div class="across">
            <h3>
              {at + 1}. {NAMES[part.kind]}
            </h3>
            <div class="tools">
              {tool("up", "Move up", () => swap(at - 1), at === 0)}
              {tool("down", "Move down", () => swap(at), at === parts.length - 1)}
              {tool("remove", "Remove", () => remove(at, part))}
            </div>
          </div>
          <PartFields
            part={part}
            fields={kinds[part.kind] ?? []}
            obstacle={check?.obstacle?.part === at ? check.obstacle : undefined}
            questions={check?.questions.filter((question) => question.part === at) ?? []}
            onChange={(changed) => splice(at, 1, [keys.current[at] ?? "", changed])}
          />
        </fieldset>
      ))}
      {removed && (
        <button type="button" class="link" onClick={restore}>
          Bring back the action that was removed
        </button>
      )}
      <fieldset class="adding" aria-label="Add an action">
        {PART_KINDS.filter((kind) => kinds[kind]).map((kind) => (
          <button
            key={kind}
            type="button"
            class="button"
            onClick={() => splice(parts.length, 0, [randomId(), { kind, options: {}, file: null }])}
          >
            <Icon name="more" />
            {NAMES[kind]}
          </button>
        ))}
      </fieldset>
    </section>
  );
}
