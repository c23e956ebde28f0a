import { type APILabelComponent, ComponentType, type ModalSubmitInteraction, TextInputStyle } from "discord.js";
import { hashOf } from "../../bot/runtime/hash.ts";
import type { Draft } from "../../governance/proposals/draft.ts";
import { type Field, KINDS, LINE, PARAGRAPH } from "../../governance/proposals/kinds.ts";
import type { Form } from "../shared/command.ts";

const FIELDS_PER_FORM = 5;
const WORDS: Field[] = [
  {
    name: "title",
    label: "Title",
    description: "One line that says what the DAO should do",
    maxLength: LINE,
    required: true,
  },
  {
    name: "text",
    label: "Text",
    description: "Why. It is public, and stays so for good. For a longer one, open the composer next",
    maxLength: PARAGRAPH,
  },
];

/** A draft's forms: `new` follows the command and asks for what that left out, and its buttons open the others. */
export function fieldsOn(page: string, draft: Draft): Field[] {
  // What the composer made too long for a field is left out, and so stays as it is.
  return allOn(page, draft).filter(({ name, maxLength }) => (valuesIn(draft)[name] ?? "").length <= maxLength);
}

const valuesIn = ({ options, title, text }: Draft): Record<string, string> => ({ ...options, title, text });

function allOn(page: string, { kind, options, file }: Draft): Field[] {
  const all = [...WORDS, ...KINDS[kind].fields];
  if (page === "new" && (file || (KINDS[kind].isComplete?.(options) ?? true))) return WORDS;
  return page === "more" ? all.slice(FIELDS_PER_FORM) : all.slice(0, FIELDS_PER_FORM);
}

/** One of those forms, filled with what has been typed so far. */
export function drawForm(page: string, draft: Draft): Form {
  const values = valuesIn(draft);
  const resumed = page === "resumed" || (page === "new" && draft.title);
  return {
    custom_id: `propose:${draft.kind}:${draft.id}:${markOf(draft.text)}`,
    title: resumed
      ? "Propose: continue your last draft"
      : `Propose: ${draft.kind === "mixed" ? "several actions" : draft.kind}`,
    // The draft may have become another kind since its button was drawn.
    components: fieldsOn(fieldsOn(page, draft).length > 0 ? page : "edit", draft).map((field) => ({
      type: ComponentType.Label,
      label: field.label ?? field.name,
      description: field.description,
      component: inputFor(field, values[field.name]),
    })),
  };
}

function inputFor(field: Field, value: string | undefined): APILabelComponent["component"] {
  const { name: custom_id, maxLength: max_length, required = false, choices } = field;
  if (choices) {
    const options = Object.entries(choices).map(([each, label]) => ({ label, value: each, default: each === value }));
    return { type: ComponentType.StringSelect, custom_id, options, ...(!required && { required, min_values: 0 }) };
  }
  const style = max_length > LINE ? TextInputStyle.Paragraph : TextInputStyle.Short;
  return { type: ComponentType.TextInput, custom_id, style, max_length, required, ...(value ? { value } : {}) };
}

const markOf = (text: string) => hashOf(text.trim()).slice(0, 12);

/** What a submitted form holds, by field. A text that is as it was `shown` is left out: the composer may have a newer. */
export function valuesOf({ fields }: ModalSubmitInteraction, shown: string | undefined): Record<string, string> {
  const entries = fields.fields.map((field, name) => {
    if (field.type === ComponentType.TextInput) return [name, field.value.trim()];
    return [name, "values" in field ? (field.values[0] ?? "") : ""];
  });
  return Object.fromEntries(entries.filter(([name, value = ""]) => name !== "text" || markOf(value) !== shown));
}
