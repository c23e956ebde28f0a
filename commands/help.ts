import { ApplicationCommandOptionType, SlashCommandBuilder } from "discord.js";
import type { Command } from "./shared/command.ts";

function linesOf({ data }: Command): string[] {
  const { name, description, options = [] } = data.toJSON();
  const branches = options.filter(({ type }) => type === ApplicationCommandOptionType.Subcommand);
  if (branches.length === 0) return [`\`/${name}\` ${description}`];
  return branches.map((branch) => `\`/${name} ${branch.name}\` ${branch.description}`);
}

/** The help is made from the commands' own descriptions, so it cannot fall behind them. */
export function helpFor(commands: Command[]): Command {
  const section = (forModerators: boolean) =>
    commands.filter((command) => Boolean(command.forModerators) === forModerators).flatMap(linesOf);

  return {
    data: new SlashCommandBuilder().setName("help").setDescription("What Gavel does, and how to vote"),
    async run(_interaction, { publicUrl }) {
      const lines = [
        "Each proposal gets a card. To vote, press a button on it: Gavel gives you a private link, and you confirm there with your own wallet. In most polls, the press is the vote.",
        `Gavel's links always lead to \`${new URL(publicUrl).host}\`. It never asks for a seed phrase or a key.`,
        "",
        "**For everyone**",
        ...section(false),
        "",
        "**For moderators**",
        ...section(true),
      ];
      return { embeds: [{ title: "Gavel", description: lines.join("\n") }] };
    },
  };
}
