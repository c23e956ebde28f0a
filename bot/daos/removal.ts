import type { GuildMember } from "discord.js";
import type { Stores } from "../../db/stores.ts";
import type { Dao, Follow } from "../../governance/daos/dao.ts";
import { addressOrRef, tokenOf } from "../../governance/daos/dao.ts";
import type { Removal } from "../../governance/daos/removal.ts";
import { MAX_RULES } from "../../governance/daos/role-rule.ts";
import { Refusal } from "../../governance/refusal.ts";
import { whyBeyondModerator } from "../runtime/discord/members.ts";
import { pair } from "./pairing.ts";
import { checkPing } from "./reach.ts";
import { settingsOf } from "./settings.ts";

/** All that would go if a server stopped following a DAO. */
export async function removalOf(stores: Stores, follow: Follow): Promise<Removal> {
  const { follows, mutes, roles, treasury } = stores;
  const { guildId, dao, partOf } = follow;
  const listed = async (of: "token" | "account") =>
    (await treasury.listings(dao.id, of)).listings.flatMap(({ guildId: whose, ...listing }) =>
      whose === guildId ? listing : [],
    );
  const partner = await follows.partnerOf(dao.id, guildId);
  return {
    wanted: {
      typed: addressOrRef(dao),
      chain: dao.contracts && `${dao.chainId}`,
      fromBlock: await follows.fromBlock(guildId, dao.id),
      source: dao.source,
    },
    settings: await settingsOf(stores, follow),
    mutes: await mutes.list(guildId, dao.id),
    tokens: await listed("token"),
    accounts: await listed("account"),
    rules: (await roles.rules(guildId)).flatMap(({ roleId, threshold }) => {
      if (!threshold || threshold.measure === "token" || threshold.dao.id !== dao.id) return [];
      return {
        roleId,
        measure: threshold.measure,
        minimum: threshold.minimum,
        among: threshold.measure === "voted" ? threshold.among : 0,
      };
    }),
    pair:
      partner === null
        ? null
        : partOf === undefined
          ? { check: partner, binding: dao.id }
          : { check: dao.id, binding: partner },
  };
}

/** A removal without what this moderator could not set by hand, and a sentence for each thing that is left out. */
export async function withinReach(
  moderator: GuildMember,
  channelId: string,
  removal: Removal,
): Promise<{ kept: Removal; refused: string[] }> {
  const refused: string[] = [];
  const { settings } = removal;
  const roleId = await checkPing(moderator, channelId, settings.roleId).then(
    () => settings.roleId,
    (error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      refused.push(`Its ping was not restored. ${error.message}`);
      return null;
    },
  );
  const rules = removal.rules.filter((rule) => {
    const role = moderator.guild.roles.cache.get(rule.roleId);
    const why = role && whyBeyondModerator(moderator, role);
    if (why) refused.push(`A rule for a role was not restored. ${why}`);
    return role && !why;
  });
  return { kept: { ...removal, settings: { ...settings, roleId }, rules }, refused };
}

/**
 * Gives a new follow what its server had set before, and returns that. A role or a DAO that has since been given
 * another rule or partner keeps it. Takes a transaction.
 */
export async function restore(stores: Stores, follow: Follow, removal: Removal, now: number): Promise<Removal> {
  const { follows, mutes, removals, roles, treasury } = stores;
  const { guildId, dao } = follow;
  const { channelId, sinceBlock } = await settingsOf(stores, follow);
  await follows.configure(guildId, dao.id, { ...removal.settings, channelId, sinceBlock });
  for (const proposer of removal.mutes) await mutes.add(guildId, dao.id, proposer);
  for (const listing of removal.tokens) await treasury.list(dao.id, { guildId, ...listing }, now);
  for (const listing of removal.accounts) await treasury.list(dao.id, { guildId, ...listing }, now, "account");

  const [ruled, token] = [(await roles.rules(guildId)).map(({ roleId }) => roleId), tokenOf(dao)];
  const rules = removal.rules
    .filter(({ roleId, measure }) => !ruled.includes(roleId) && (token || measure === "voted"))
    .slice(0, MAX_RULES - ruled.length);
  for (const { roleId, measure, minimum, among } of rules) {
    if (measure === "voted") await roles.setRule(guildId, { roleId, threshold: { measure, dao, minimum, among } });
    else if (token) await roles.setRule(guildId, { roleId, threshold: { measure, dao, minimum, token } });
  }
  if (rules.length > 0) await roles.checks.markServer(guildId, now);

  const followed = await follows.inServer(guildId);
  const [check, binding] = [removal.pair?.check, removal.pair?.binding].map(
    (id) => followed.find((each) => each.dao.id === id)?.dao,
  );
  const isFree = async ({ id }: Dao) => (await follows.partnerOf(id, guildId)) === null;
  if (check && binding && (await isFree(check)) && (await isFree(binding)))
    await pair(stores, guildId, check.id, binding, now);
  await removals.drop(guildId, dao.id);
  return { ...removal, rules };
}
