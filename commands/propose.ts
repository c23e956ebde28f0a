import {
  type ChatInputCommandInteraction,
  SlashCommandBuilder,
  SlashCommandStringOption,
  SlashCommandSubcommandBuilder,
} from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { asRefusal } from "../bot/runtime/explain-error.ts";
import type { Member } from "../governance/daos/dao.ts";
import type { Draft } from "../governance/proposals/draft.ts";
import { drawForm, valuesOf } from "./propose/form.ts";
import { type Field, KINDS, kindNamed } from "./propose/kinds.ts";
import { advanceReply, previewReply, refusalReply } from "./propose/replies.ts";
import { type Command, type InServer, memberOf, type Reply } from "./shared/command.ts";
import { daoOption, suggestDaos } from "./shared/options.ts";

function optionFor({ name, description, maxLength, required = false, choices }: Field): SlashCommandStringOption {
  const option = new SlashCommandStringOption().setName(name).setDescription(description).setRequired(required);
  if (!choices) return option.setMaxLength(maxLength);
  return option.addChoices(Object.entries(choices).map(([value, label]) => ({ name: label, value })));
}

const data = new SlashCommandBuilder().setName("propose").setDescription("Write a proposal and put it to the DAO");
for (const [name, { description, fields, file }] of Object.entries(KINDS)) {
  const kind = new SlashCommandSubcommandBuilder().setName(name).setDescription(description);
  for (const field of fields) kind.addStringOption(optionFor(field));
  if (file) kind.addAttachmentOption((option) => option.setName("file").setDescription(file));
  data.addSubcommand(kind.addStringOption(daoOption));
}

function typedIn({ options }: ChatInputCommandInteraction<InServer>) {
  const kind = kindNamed(options.getSubcommand());
  const file = options.getAttachment("file");
  return {
    kind,
    dao: options.getString("dao") ?? "",
    options: Object.fromEntries(KINDS[kind].fields.map(({ name }) => [name, options.getString(name)?.trim() ?? ""])),
    file: file && { name: file.name, url: file.url, size: file.size, text: null },
  };
}

async function preview({ proposing }: Bot, member: Member, draft: Draft, anyWallet = false): Promise<Reply> {
  try {
    return previewReply(draft, await proposing.preview(member, draft, { anyWallet }));
  } catch (error) {
    const refusal = asRefusal(error);
    if (!refusal) throw error;
    return refusalReply(draft, refusal);
  }
}

export const propose: Command = {
  data,
  suggest: { dao: suggestDaos },

  async form(interaction, { browse, proposing: { drafts } }, [verb, id = "", kind]) {
    const member = memberOf(interaction);
    if (verb === "from" && kind)
      return drawForm("edit", await drafts.startFrom(member, await browse.byKey(id), kindNamed(kind)));
    if (interaction.isChatInputCommand()) return drawForm("new", await drafts.start(member, typedIn(interaction)));
    return verb === "edit" || verb === "more" ? drawForm(verb, await drafts.get(member, id)) : null;
  },

  async submit(interaction, bot, [kind = "", id = ""]) {
    const member = memberOf(interaction);
    const draft = await bot.proposing.drafts.revise(member, { id, kind: kindNamed(kind) }, valuesOf(interaction));
    return preview(bot, member, draft);
  },

  async press(interaction, bot, [verb, id = ""]) {
    const member = memberOf(interaction);
    if (verb === "from") {
      const check = await bot.browse.byKey(id);
      return advanceReply(check, await bot.proposing.drafts.bindingDaoOf(member, check));
    }
    return preview(bot, member, await bot.proposing.drafts.get(member, id), verb === "any-wallet");
  },

  async pick(interaction, bot, [role, id = ""]) {
    const member = memberOf(interaction);
    const { drafts } = bot.proposing;
    const choice = { [role === "address" ? "address_column" : "amount_column"]: interaction.values[0] ?? "" };
    return preview(bot, member, await drafts.revise(member, await drafts.get(member, id), choice));
  },
};
