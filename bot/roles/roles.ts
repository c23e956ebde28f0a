import { setTimeout as sleep } from "node:timers/promises";
import { Events, type Guild, type GuildMember, type Role } from "discord.js";
import type { RoleRule, Threshold } from "../../governance/daos/role-rule.ts";
import { MAX_RULES } from "../../governance/daos/role-rule.ts";
import { inWords } from "../../governance/effects/phrase.ts";
import { throwIf } from "../../governance/problems/problem.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import type { Context } from "../runtime/context.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { hiddenChannels } from "../runtime/discord/hidden-channels.ts";
import { whyBeyondModerator } from "../runtime/discord/members.ts";
import { startChecking } from "./checking.ts";
import { whyNotGive } from "./objections.ts";
import { readThreshold, type Terms, type TypedRule, thresholdOf } from "./read-threshold.ts";
import { abandonRole } from "./reconcile.ts";
import type { RoleOptions } from "./survey.ts";
import { startSurvey } from "./survey.ts";
import { watchTokens } from "./watch-tokens.ts";

const PATIENCE_MS = 10_000;
const GLANCE_MS = 50;

/** Whether a moderator has answered for these channels, in which Gavel cannot check what a role may do. */
export type Vouches = (hidden: string[]) => boolean;

export type Roles = ReturnType<typeof startRoles>;

/** Discord roles that follow members' wallets. */
export function startRoles(context: Context, discord: Discord, options: RoleOptions) {
  const { db, log, now, uptime } = context;
  const { client } = discord;
  const checking = startChecking(context, discord, options.confirmations);
  const survey = startSurvey(context, options, checking.wake);

  const report = (error: unknown) => log.error({ err: error }, "Could not record a change in a server's roles");
  const retry = (guildId: string) => db.roles.checks.retry(guildId, now()).then(checking.wake, report);
  client.on(Events.GuildRoleDelete, (role) => abandonRole(context, role.guild.id, role.id).catch(report));
  // Any of these may be a moderator mending what kept a role from being given.
  client.on(Events.GuildRoleUpdate, (_before, role) => retry(role.guild.id));
  client.on(Events.GuildMemberUpdate, (_before, me) => retry(me.guild.id));
  client.on(Events.ChannelUpdate, (_before, channel) => channel.isDMBased() || retry(channel.guildId));
  client.on(Events.GuildCreate, (guild) => retry(guild.id));

  /** Sets what earns a role, unless there are `hidden` channels to ask about first. `replaced` is the rule that it had. */
  async function setRule(moderator: GuildMember, role: Role, read: () => Promise<Threshold | null>, vouches: Vouches) {
    const { guild } = moderator;
    const me = await guild.members.fetchMe({ force: true });
    throwIf(whyNotGive(me, role) ?? whyBeyondModerator(moderator, role));
    const rule: RoleRule = { roleId: role.id, threshold: await read() };
    const hidden = hiddenChannels(guild, me);
    const isSet = hidden.length === 0 || vouches(hidden);
    const replaced = await db.transaction(async ({ roles }) => {
      const rules = await roles.rules(guild.id);
      const before = rules.find(({ roleId }) => roleId === role.id);
      if (!before && rules.length >= MAX_RULES) {
        throw new Refusal(`Gavel can give up to ${MAX_RULES} roles in a server. Use /roles remove to make room.`);
      }
      if (!isSet) return undefined;
      await roles.setRule(guild.id, rule);
      await roles.checks.markServer(guild.id, now());
      return before;
    });
    checking.wake();
    return { rule, isSet, replaced, hidden };
  }

  return {
    watcher: watchTokens(context, checking.wake),
    /** Call it after marking members in `db.roles.checks`. */
    wake: checking.wake,
    stop: () => survey.stop().then(checking.stop),

    add: (moderator: GuildMember, role: Role, typed: TypedRule, vouches: Vouches) =>
      setRule(moderator, role, () => readThreshold(context, moderator.guild.id, typed), vouches),

    /** The same, for a rule that `add` has read and did not set. */
    confirm: (moderator: GuildMember, role: Role, terms: Terms | null, vouches: Vouches) =>
      setRule(moderator, role, async () => terms && thresholdOf(context, moderator.guild.id, terms), vouches),

    /** Stops giving a role, and unless `keep`, takes it back. Returns how many members have it from Gavel. */
    async remove(moderator: GuildMember, role: Role, keep: boolean): Promise<number> {
      const guildId = moderator.guild.id;
      const holders = (await db.roles.holders(guildId)).get(role.id) ?? 0;
      if (holders === 0 && !(await db.roles.rules(guildId)).some(({ roleId }) => roleId === role.id)) {
        throw new Refusal(`Gavel does not give ${role.name}. Use /roles list to see the roles that it does.`);
      }
      refuseIf(whyBeyondModerator(moderator, role));
      await db.transaction(async ({ roles }) => {
        await roles.removeRule(guildId, role.id);
        if (keep) await roles.releaseGrants(guildId, role.id);
        await roles.checks.markServer(guildId, now());
      });
      checking.wake();
      return holders;
    },

    /** A server's rules and what is wrong with them. Whatever is stuck is tried again at once. */
    async list(guild: Guild) {
      const me = await guild.members.fetchMe();
      const holders = await db.roles.holders(guild.id);
      const rules = [];
      for (const rule of await db.roles.rules(guild.id)) {
        const role = await guild.roles.fetch(rule.roleId);
        const why = role && whyNotGive(me, role);
        if (role) rules.push({ ...rule, holders: holders.get(role.id) ?? 0, objection: why && inWords(why) });
        else await abandonRole(context, guild.id, rule.roleId);
      }
      const stuck = await db.roles.checks.problems(guild.id);
      await retry(guild.id);
      return { rules, stuck, hidden: hiddenChannels(guild, me) };
    },

    /** Waits for the first attempt at a forgotten user's roles, whichever process makes it. True if none is left. */
    async allTakenBack(userId: string): Promise<boolean> {
      checking.wake();
      const deadline = uptime() + PATIENCE_MS;
      for (;;) {
        const failures = await db.roles.checks.failuresOf(userId);
        if (!failures.includes(0) || uptime() > deadline) return failures.length === 0;
        await sleep(GLANCE_MS);
      }
    },
  };
}
