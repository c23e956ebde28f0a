import { SlashCommandBuilder } from "discord.js";
import { GIVE_UP_DAYS } from "../governance/daos/role-rule.ts";
import { plural } from "../governance/text/format.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { textReply } from "./shared/replies.ts";

export const forget: Command = {
  data: new SlashCommandBuilder()
    .setName("forget")
    .setDescription("Delete all that Gavel keeps about you, in every server"),

  async run(interaction, bot) {
    const { wallets, withdrawn, rolesPending } = await bot.wallets.forget(memberOf(interaction));
    const deleted = `${wallets > 0 ? `${plural(wallets, "linked wallet")}, and ` : ""}any links, drafts and reminders`;
    return textReply([
      rolesPending
        ? `Gavel has deleted ${deleted}. Discord has not yet let it take back a role that it gave you. It keeps your Discord id for that alone, until it succeeds or ${GIVE_UP_DAYS} days have passed.`
        : `Gavel has deleted all that it kept about you: ${deleted}. ${wallets > 0 ? "Any roles that it gave you are gone." : "You had no wallet linked."}`,
      "Votes that you cast are on the chain, where nobody can delete them. They do not name your Discord account.",
      "Your ballots in polls still count, and no longer lead to you.",
      ...(withdrawn > 0
        ? [
            `The exception is ${plural(withdrawn, "open poll")} with one vote for each member, where your ballot is withdrawn. You can vote again.`,
          ]
        : []),
    ]);
  },
};
