import {
  ApplicationIntegrationType,
  InteractionContextType,
  PermissionFlagsBits,
  type RESTPutAPIApplicationCommandsJSONBody,
} from "discord.js";
import { announce } from "./announce.ts";
import { cancel } from "./cancel.ts";
import { claim } from "./claim.ts";
import { dao } from "./dao.ts";
import { delegate } from "./delegate.ts";
import { execute } from "./execute.ts";
import { forget } from "./forget.ts";
import { helpFor } from "./help.ts";
import { join } from "./join.ts";
import { link } from "./link.ts";
import { me } from "./me.ts";
import { poll } from "./poll.ts";
import { proposal } from "./proposal.ts";
import { proposals } from "./proposals.ts";
import { propose } from "./propose.ts";
import { remind } from "./remind.ts";
import { resign } from "./resign.ts";
import { roles } from "./roles.ts";
import type { Command } from "./shared/command.ts";
import { stake } from "./stake.ts";
import { statement } from "./statement.ts";
import { stats } from "./stats.ts";
import { treasury } from "./treasury.ts";
import { turnout } from "./turnout.ts";
import { unlink } from "./unlink.ts";
import { unstake } from "./unstake.ts";
import { vote } from "./vote.ts";

/** In the order that /help lists them. */
const LISTED: Command[] = [
  proposals,
  proposal,
  vote,
  execute,
  propose,
  cancel,
  join,
  stake,
  unstake,
  resign,
  delegate,
  statement,
  turnout,
  treasury,
  claim,
  stats,
  link,
  me,
  remind,
  unlink,
  forget,
  dao,
  poll,
  announce,
  roles,
];

export const COMMANDS: Command[] = [...LISTED, helpFor(LISTED)];

/** What Gavel registers with Discord at each start. */
export function commandDefinitions(): RESTPutAPIApplicationCommandsJSONBody {
  return COMMANDS.map(({ data, forModerators }) => ({
    ...data.toJSON(),
    integration_types: [ApplicationIntegrationType.GuildInstall],
    contexts: [InteractionContextType.Guild],
    default_member_permissions: forModerators ? `${PermissionFlagsBits.ManageGuild}` : null,
  }));
}
