import { type AutocompleteInteraction, type ChatInputCommandInteraction, SlashCommandStringOption } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import type { Scope } from "../../bot/daos/choose.ts";
import { viewerOf } from "../../bot/runtime/discord/members.ts";
import { nameAmong } from "../../governance/daos/dao.ts";
import { checksummed, shortAddress } from "../../governance/hex.ts";
import { stateName } from "../../governance/proposals/lifecycle.ts";
import { labelOf, type Proposal, type ProposalState } from "../../governance/proposals/proposal.ts";
import { cut } from "../../governance/text/cut.ts";
import type { InServer, Suggest } from "./command.ts";

const MAX_CHOICE = 100;

export const proposalOption = new SlashCommandStringOption()
  .setName("proposal")
  .setDescription("Its number, such as 7, or a link to it, or pick one of the suggestions")
  .setRequired(true)
  .setAutocomplete(true);

export const daoOption = new SlashCommandStringOption()
  .setName("dao")
  .setDescription("Which DAO, if this server follows several")
  .setAutocomplete(true);

export function scopeOf(interaction: ChatInputCommandInteraction<InServer> | AutocompleteInteraction<InServer>): Scope {
  return {
    guildId: interaction.guildId,
    dao: interaction.options.getString("dao"),
    sees: viewerOf(interaction.member),
  };
}

/** The proposal that the `proposal` and `dao` options name. */
export function proposalOf(interaction: ChatInputCommandInteraction<InServer>, { browse }: Bot): Promise<Proposal> {
  return browse.find(scopeOf(interaction), interaction.options.getString("proposal", true));
}

export const suggestDaos: Suggest = async ({ guildId, options }, { daos }) => {
  const follows = await daos.suggest(guildId, options.getFocused());
  return follows.map((follow) => {
    const { dao } = follow;
    const name = `${cut(dao.name, 50)} · ${daos.chainName(follow)} · ${dao.contracts ? shortAddress(dao.contracts.address) : dao.ref}`;
    return { name: cut(name, MAX_CHOICE), value: dao.ref };
  });
};

export function suggestionsOf(found: Proposal[]) {
  const brief = ({ dao }: Proposal) => ({ ...dao, name: cut(dao.name, 24) });
  const daos = found.map(brief);
  const several = new Set(found.map(({ dao }) => dao.id)).size > 1;
  return found.map((proposal) => {
    const ending = ` · ${stateName(proposal)}${several ? ` · ${nameAmong(brief(proposal), daos)}` : ""}`;
    return {
      name: cut(`${labelOf(proposal)} ${proposal.title}`, MAX_CHOICE - ending.length) + ending,
      value: proposal.key,
    };
  });
}

/** Autocomplete for both options. Proposals in the `preferred` states come first. */
export function suggestProposals(preferred?: readonly ProposalState[]): Record<string, Suggest> {
  return {
    dao: suggestDaos,
    async proposal(interaction, { browse }) {
      return suggestionsOf(await browse.suggest(scopeOf(interaction), interaction.options.getFocused(), preferred));
    },
  };
}

/** Delegates who have signed a name. A label has the whole address, which is also read if it comes back as text. */
export const suggestDelegates: Suggest = async ({ guildId, options }, { daos, statements }) => {
  const follows = await daos.suggest(guildId, options.getString("dao") ?? "");
  const found = await Promise.all(follows.map((follow) => statements.suggest(follow, options.getFocused())));
  return found.flat().map(({ name, address }) => ({ name: `${name} · ${checksummed(address)}`, value: address }));
};

export const suggestChains: Suggest = async ({ options }, { daos }) => {
  const choices = daos.chains().map(({ id, name }) => ({ name, value: `${id}` }));
  const typed = options.getFocused().trim().toLowerCase();
  return choices.filter(({ name, value }) => `${name} ${value}`.toLowerCase().includes(typed));
};
