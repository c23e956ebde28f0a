import { ButtonStyle, ComponentType, TextInputStyle } from "discord.js";
import { z } from "zod";
import { allDifferent, lengthOf, optional, rule, text, url } from "./form.ts";

const customId = text(100, 1);
const emoji = optional(z.object({ name: text(32, 1) }));
const UNIQUE_IDS = rule("COMPONENT_CUSTOM_ID_DUPLICATED", "Component custom id cannot be duplicated");

const button = z
  .object({
    type: z.literal(ComponentType.Button),
    style: z.int().min(ButtonStyle.Primary).max(ButtonStyle.Link),
    label: optional(text(80, 1)),
    emoji,
    custom_id: optional(customId),
    url: optional(url(512, "http", "https", "discord")),
    disabled: optional(z.boolean()),
  })
  .refine(({ label, emoji }) => label || emoji, rule("BUTTON_COMPONENT_LABEL_REQUIRED", "A label is required"))
  .refine(
    ({ style, url, custom_id }) => (style === ButtonStyle.Link ? url && !custom_id : custom_id && !url),
    rule("BUTTON_COMPONENT_INVALID", "A link button takes a url, any other a custom id, and none takes both"),
  );

const selectFields = {
  custom_id: customId,
  placeholder: optional(text(150)),
  min_values: z.int().min(0).max(25).default(1),
  max_values: z.int().min(1).max(25).default(1),
  disabled: optional(z.boolean()),
  required: optional(z.boolean()),
};

const selectOption = z.object({
  label: text(100, 1),
  value: text(100, 1),
  description: optional(text(100)),
  emoji,
  default: optional(z.boolean()),
});

const stringSelect = z
  .object({
    type: z.literal(ComponentType.StringSelect),
    ...selectFields,
    options: z.array(selectOption).min(1).max(25),
  })
  .refine(
    ({ options }) => allDifferent(options.map(({ value }) => value)),
    rule("SELECT_COMPONENT_OPTION_VALUE_DUPLICATED", "The specified option value is already used"),
  )
  .refine(
    ({ options, min_values, max_values }) => min_values <= max_values && max_values <= options.length,
    rule("BASE_TYPE_MIN_LENGTH", "There must be at least as many options as may be chosen."),
  );

const entitySelect = z.object({
  type: z.literal([
    ComponentType.UserSelect,
    ComponentType.RoleSelect,
    ComponentType.MentionableSelect,
    ComponentType.ChannelSelect,
  ]),
  ...selectFields,
  channel_types: optional(z.array(z.int())),
});

const actionRow = z
  .object({
    type: z.literal(ComponentType.ActionRow),
    components: z
      .array(z.discriminatedUnion("type", [button, stringSelect, entitySelect]))
      .min(1)
      .max(5),
  })
  .refine(
    ({ components }) => components.length <= 1 || components.every(({ type }) => type === ComponentType.Button),
    rule("COMPONENT_LAYOUT_WIDTH_EXCEEDED", "The specified component exceeds the maximum width"),
  );

/** A message's rows of buttons and selects. */
export const actionRows = z
  .array(actionRow)
  .max(5)
  .refine(
    (rows) => allDifferent(rows.flatMap((row) => row.components.flatMap((it) => it.custom_id ?? []))),
    UNIQUE_IDS,
  );

const textInput = z
  .object({
    type: z.literal(ComponentType.TextInput),
    custom_id: customId,
    style: z.literal([TextInputStyle.Short, TextInputStyle.Paragraph]),
    label: optional(text(45, 1)),
    min_length: optional(z.int().min(0).max(4000)),
    max_length: optional(z.int().min(1).max(4000)),
    required: optional(z.boolean()),
    value: optional(text(4000)),
    placeholder: optional(text(100)),
  })
  .refine(
    ({ value, max_length = 4000 }) => lengthOf(value) <= max_length,
    rule("BASE_TYPE_MAX_LENGTH", "The value must fit in max_length."),
  );

const modalPart = z.discriminatedUnion("type", [
  z.object({
    type: z.literal(ComponentType.Label),
    label: text(45, 1),
    description: optional(text(100)),
    component: z.discriminatedUnion("type", [textInput, stringSelect, entitySelect]),
  }),
  z.object({
    type: z.literal(ComponentType.ActionRow),
    components: z.tuple([textInput.refine(({ label }) => label, rule("BASE_TYPE_REQUIRED", "A label is required"))]),
  }),
  z.object({ type: z.literal(ComponentType.TextDisplay), content: text(4000, 1) }),
]);

/** A form, whose inputs are wrapped in labels or, the older way, in action rows. */
export const modal = z
  .object({ custom_id: customId, title: text(45, 1), components: z.array(modalPart).min(1).max(5) })
  .refine(({ components }) => allDifferent(components.flatMap((part) => inputOf(part)?.custom_id ?? [])), UNIQUE_IDS);

/** The input in one part of a modal, if it has one. */
export function inputOf(part: z.output<typeof modalPart>): TextInput | Select | undefined {
  if (part.type === ComponentType.TextDisplay) return undefined;
  return part.type === ComponentType.Label ? part.component : part.components[0];
}

export type Button = z.output<typeof button>;
export type Select = z.output<typeof stringSelect | typeof entitySelect>;
export type TextInput = z.output<typeof textInput>;
export type ActionRow = z.output<typeof actionRow>;
export type Modal = z.output<typeof modal>;
