import { ComponentType, SlashCommandBuilder, TextInputStyle } from "discord.js";
import { asRefusal } from "../bot/runtime/explain-error.ts";
import { tokenOf } from "../governance/daos/dao.ts";
import { MAX_NAME, MAX_STATEMENT } from "../governance/figures/statements.ts";
import { Refusal } from "../governance/refusal.ts";
import { defuse, unlinked } from "../governance/text/defuse.ts";
import type { Command, Form } from "./shared/command.ts";
import { memberOf } from "./shared/command.ts";
import { chosenDao, daoMarkup } from "./shared/membership.ts";
import { daoOption, suggestDaos } from "./shared/options.ts";
import { linkReply, textReply } from "./shared/replies.ts";

function input(
  custom_id: string,
  label: string,
  description: string,
  max_length: number,
  value: string | undefined,
): Form["components"][number] {
  const style = custom_id === "text" ? TextInputStyle.Paragraph : TextInputStyle.Short;
  const component = {
    type: ComponentType.TextInput,
    custom_id,
    style,
    max_length,
    required: false,
    ...(value && { value }),
  } as const;
  return { type: ComponentType.Label, label, description, component };
}

export const statement: Command = {
  data: new SlashCommandBuilder()
    .setName("statement")
    .setDescription("As a delegate, sign a public name and say what you stand for")
    .addStringOption(daoOption),

  suggest: { dao: suggestDaos },

  async form(interaction, bot) {
    if (!interaction.isChatInputCommand()) return null;
    const dao = await chosenDao(interaction, bot);
    if (!tokenOf(dao))
      throw new Refusal("Gavel knows no delegates in this DAO, so it has nowhere to show a statement.");
    const earlier = await bot.statements.own(memberOf(interaction), dao);
    return {
      custom_id: `statement:${dao.ref}`,
      title: "Your statement as a delegate",
      components: [
        input("name", "Name", "Public, beside your wallet's address. Clear both to withdraw", MAX_NAME, earlier?.name),
        input("text", "Statement", "Why members should lend you their votes", MAX_STATEMENT, earlier?.text),
      ],
    };
  },

  async submit(interaction, bot, ref) {
    const [name = "", text = ""] = ["name", "text"].map((field) => interaction.fields.getTextInputValue(field).trim());
    try {
      const { dao } = await bot.daos.choose(interaction.guildId, ref.join(":"));
      const link = await bot.statements.forSigning(memberOf(interaction), dao, { name, text });
      const lead = name
        ? `Sign as **${unlinked(name, 80)}** with the wallet that votes in ${daoMarkup(dao)}. It is free.`
        : "Sign to withdraw your name and statement. It is free.";
      return linkReply([lead], "Sign with your wallet", link);
    } catch (error) {
      const refusal = asRefusal(error);
      if (!refusal || !text) throw error;
      return textReply([unlinked(refusal.message, 400), `Your statement, to copy: ${defuse(text, 1500)}`]);
    }
  },
};
