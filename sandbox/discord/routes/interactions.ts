import { InteractionResponseType as Callback, InteractionType, MessageFlags, PermissionFlagsBits } from "discord.js";
import { z } from "zod";
import { invalidForm, refuse } from "../errors.ts";
import type { Answer, Interaction, Interactions } from "../interactions.ts";
import { type Draft, deleteMessage, editMessage, isEphemeral, postMessage } from "../messages.ts";
import { messagePayload } from "../payloads.ts";
import { demand } from "../permissions.ts";
import { type Call, NO_CONTENT, ok, type Routes } from "../request.ts";
import { choices } from "../schemas/command.ts";
import { modal } from "../schemas/components.ts";
import { optional, parseForm } from "../schemas/form.ts";
import { messageBody } from "../schemas/message.ts";
import type { MessageRecord, Upload, World } from "../world.ts";
import { draftOf } from "./messages.ts";

const callback = z.discriminatedUnion("type", [
  z.object({ type: z.literal([Callback.ChannelMessageWithSource, Callback.UpdateMessage]), data: messageBody }),
  z.object({
    type: z.literal([Callback.DeferredChannelMessageWithSource, Callback.DeferredMessageUpdate]),
    data: optional(z.object({ flags: optional(z.literal([0, MessageFlags.Ephemeral])) })),
  }),
  z.object({ type: z.literal(Callback.ApplicationCommandAutocompleteResult), data: z.object({ choices }) }),
  z.object({ type: z.literal(Callback.Modal), data: modal }),
]);

const isLoading = (message?: MessageRecord) => Boolean((message?.flags ?? 0) & MessageFlags.Loading);
const exists = (message?: MessageRecord): message is MessageRecord =>
  message?.channel.messages.has(message.id) ?? false;

/** The first answer to an interaction, and what may follow through its webhook. */
export function interactionRoutes(world: World, { find, timing }: Interactions): Routes {
  function answered({ params }: Call): Interaction {
    const interaction = find(params.token);
    if (params.application !== world.bot.id) refuse("unknownWebhook");
    if (!interaction || ageOf(interaction) > timing.tokenLifetimeMs) return refuse("invalidWebhookToken");
    return interaction.acknowledgedInMs === undefined ? refuse("unknownWebhook") : interaction;
  }

  function messageAt(call: Call): MessageRecord {
    const { id, original, channel } = answered(call);
    const message = call.params.message === "@original" ? original : channel.messages.get(call.params.message ?? "");
    return exists(message) && (message === original || message.answers?.id === id) ? message : refuse("unknownMessage");
  }

  /** After the first answer, a file takes the bot's own permission in the channel. */
  function laterDraft(call: Call): Draft {
    const { channel } = answered(call);
    const draft = draftOf(call);
    if (draft.files.length > 0) demand(world, channel, PermissionFlagsBits.AttachFiles);
    return draft;
  }

  function shown(interaction: Interaction, message: MessageRecord) {
    interaction.show({ message });
    return ok(messagePayload(world, message));
  }

  return {
    "POST /interactions/:id/:token/callback": ({ params, query, body, files }) => {
      const interaction = find(params.token);
      if (!interaction || interaction.id !== params.id) return refuse("unknownInteraction");
      if (interaction.acknowledgedInMs !== undefined) refuse("alreadyAcknowledged");
      const age = ageOf(interaction);
      if (interaction.timedOut || age > timing.acknowledgeMs) refuse("unknownInteraction");
      const form = parseForm(callback, body);
      if (!allows(interaction, form.type)) {
        throw invalidForm({ path: ["type"], code: "BASE_TYPE_CHOICES", message: "Not an answer to this interaction." });
      }
      const answer = respond(world, interaction, form, files);
      interaction.acknowledgedInMs = age;
      if (answer) interaction.show(answer);
      return query.with_response === "true" ? ok(callbackPayload(world, interaction, form.type)) : NO_CONTENT;
    },
    "POST /webhooks/:application/:token": (call) => {
      const interaction = answered(call);
      const { original } = interaction;
      const draft = laterDraft(call);
      const fillsIn = exists(original) && isLoading(original);
      return shown(interaction, fillsIn ? editMessage(world, original, draft) : reply(world, interaction, draft));
    },
    "GET /webhooks/:application/:token/messages/:message": (call) => ok(messagePayload(world, messageAt(call))),
    "PATCH /webhooks/:application/:token/messages/:message": (call) =>
      shown(answered(call), editMessage(world, messageAt(call), laterDraft(call))),
    "DELETE /webhooks/:application/:token/messages/:message": (call) => {
      deleteMessage(world, messageAt(call));
      return NO_CONTENT;
    },
  };
}

const ageOf = ({ startedAt }: Interaction) => performance.now() - startedAt;

function allows({ type, source }: Interaction, answer: Callback): boolean {
  const suggests = answer === Callback.ApplicationCommandAutocompleteResult;
  if (suggests || type === InteractionType.ApplicationCommandAutocomplete) {
    return suggests && type === InteractionType.ApplicationCommandAutocomplete;
  }
  if (answer === Callback.Modal) return type !== InteractionType.ModalSubmit;
  return source !== undefined || (answer !== Callback.UpdateMessage && answer !== Callback.DeferredMessageUpdate);
}

/** Carries out a callback. Returns nothing for a defer, after which the member is still waiting. */
function respond(
  world: World,
  interaction: Interaction,
  form: z.output<typeof callback>,
  files: Upload[],
): Answer | undefined {
  const { source } = interaction;
  switch (form.type) {
    case Callback.ApplicationCommandAutocompleteResult:
      return form.data;
    case Callback.Modal:
      return { modal: form.data };
    case Callback.DeferredMessageUpdate:
      interaction.original = source;
      return undefined;
    case Callback.DeferredChannelMessageWithSource:
      interaction.original = reply(world, interaction, { body: form.data ?? {}, files: [] }, MessageFlags.Loading);
      return undefined;
    case Callback.UpdateMessage:
      if (!exists(source)) return refuse("unknownMessage");
      interaction.original = editMessage(world, source, { body: form.data, files });
      return { message: source };
    case Callback.ChannelMessageWithSource:
      interaction.original = reply(world, interaction, { body: form.data, files });
      return { message: interaction.original };
  }
}

function reply(world: World, { id, user, command, channel, source }: Interaction, draft: Draft, state = 0) {
  const flags = state | (isEphemeral(draft.body) ? MessageFlags.Ephemeral : 0);
  return postMessage(world, channel, draft, { flags, replyTo: source?.id, answers: { id, user, command } });
}

function callbackPayload(world: World, { id, type, original }: Interaction, answer: Callback) {
  const hasMessage = answer === Callback.ChannelMessageWithSource || answer === Callback.UpdateMessage;
  return {
    interaction: {
      id,
      type,
      response_message_id: original?.id,
      response_message_loading: original && isLoading(original),
      response_message_ephemeral: original && isEphemeral(original),
    },
    resource: hasMessage && original ? { type: answer, message: messagePayload(world, original) } : undefined,
  };
}
