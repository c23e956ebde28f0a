import { ComponentType } from "discord.js";
import { Refusal } from "../../../governance/refusal.ts";
import { inputOf, type Modal, type Select, type TextInput } from "../schemas/components.ts";
import { lengthOf } from "../schemas/form.ts";
import type { Resolver, Value } from "./resolved.ts";

/** Values by a field's custom id or label. A field that is left out keeps what the form was filled with. */
export type FieldValues = Record<string, Value | Value[] | undefined>;

/** Checks what was picked in a select and returns the values to send. An option goes by its value or its label. */
export function selectValues(select: Select, picked: Value[], resolver: Resolver): string[] {
  if (picked.length < select.min_values || picked.length > select.max_values) {
    throw new Refusal(`Choose from ${select.min_values} to ${select.max_values} options.`);
  }
  return picked.map((value) => {
    if (select.type === ComponentType.StringSelect) {
      const option = select.options.find((it) => it.value === value || it.label === value);
      if (!option) throw new Refusal(`The menu has no option "${value}".`);
      return option.value;
    }
    if (select.type === ComponentType.ChannelSelect) return resolver.channel(value, select.channel_types);
    if (select.type === ComponentType.RoleSelect) return resolver.role(value);
    return select.type === ComponentType.UserSelect ? resolver.user(value) : resolver.mentionable(value);
  });
}

/** Checks a filled-in modal as Discord's client would, and returns the interaction's data. */
export function modalData(modal: Modal, values: FieldValues, resolver: Resolver): object {
  const unused = new Set(Object.keys(values));
  let id = 0;
  const components = modal.components.map((part) => {
    const input = inputOf(part);
    if (!input || part.type === ComponentType.TextDisplay) return { type: part.type, id: ++id };
    const label = (part.type === ComponentType.Label ? part.label : part.components[0].label) ?? "";
    unused.delete(label);
    unused.delete(input.custom_id);
    const given = values[input.custom_id] ?? values[label];
    const answer =
      input.type === ComponentType.TextInput
        ? { value: typed(input, label, String(given ?? input.value ?? "")) }
        : { values: chosen(input, given, resolver) };
    const wrapper = { type: part.type, id: ++id };
    const component = { type: input.type, id: ++id, custom_id: input.custom_id, ...answer };
    return part.type === ComponentType.Label ? { ...wrapper, component } : { ...wrapper, components: [component] };
  });
  if (unused.size > 0) throw new Refusal(`The form has no field "${[...unused][0]}".`);
  return { custom_id: modal.custom_id, components, resolved: resolver.data() };
}

function typed({ required = true, min_length = 0, max_length = 4000 }: TextInput, label: string, text: string): string {
  if (!text.trim() && required) throw new Refusal(`"${label}" must be filled in.`);
  if (text && (lengthOf(text) < min_length || lengthOf(text) > max_length)) {
    throw new Refusal(`"${label}" takes ${min_length} to ${max_length} characters.`);
  }
  return text;
}

function chosen(select: Select, given: FieldValues[string], resolver: Resolver): string[] {
  const preset = "options" in select ? select.options.filter((it) => it.default).map(({ value }) => value) : [];
  const picked = given === undefined ? preset : [given].flat();
  return picked.length === 0 && select.required === false ? [] : selectValues(select, picked, resolver);
}
