import { type Guild, Routes } from "discord.js";
import type { RoleCheck } from "../../db/stores/role-checks.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import { Problem, throwIf } from "../../governance/problems/problem.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Context } from "../runtime/context.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { isRefusedAs } from "../runtime/discord/failure.ts";
import { findMember } from "../runtime/discord/find-member.ts";
import { knownGuild } from "../runtime/discord/shards.ts";
import { whyBeyondGavel, whyNotGive } from "./objections.ts";
import type { Round } from "./rounds.ts";

/** Moderators read these in the audit log, so they name no wallet and no amount. */
const GIVEN = "Meets the rule set with /roles";
const TAKEN = "No longer has this role through /roles";

/** Runs work once all earlier work in the same line has ended. */
export type InLine = <Result>(line: string, work: () => Promise<Result>) => Promise<Result>;

interface Means {
  discord: Discord;
  round: Round;
  /** Where a request to Discord waits its turn. One that takes a role back waits for none. */
  toLookUp: InLine;
  toGive: InLine;
}

interface Change {
  roleId: string;
  earned: boolean;
  /** The member has the role now, and Gavel has a grant for it. */
  held: boolean;
  granted: boolean;
}

/** Stops giving a role, and takes it from nobody. */
export function abandonRole({ db }: Context, guildId: string, roleId: string): Promise<void> {
  return db.transaction(async ({ roles }) => {
    await roles.removeRule(guildId, roleId);
    await roles.releaseGrants(guildId, roleId);
  });
}

async function apply(
  context: Context,
  { discord: { rest }, round, toGive }: Means,
  guild: Guild,
  check: RoleCheck,
  change: Change,
) {
  const { roleId, earned, held, granted } = change;
  if (earned !== held) await round.refresh(guild);
  const role = await guild.roles.fetch(roleId);
  if (!role) return abandonRole(context, guild.id, roleId);
  const route = Routes.guildMemberRole(guild.id, check.userId, roleId);
  if (earned !== held) throwIf((earned ? whyNotGive : whyBeyondGavel)(await guild.members.fetchMe(), role));
  if (earned) {
    // The grant comes first: a role that was given and not recorded would never be taken back.
    if (!granted) await context.db.roles.addGrant(check, roleId);
    if (!held) await toGive(`give ${guild.id}`, () => rest.put(route, { reason: GIVEN }));
  } else {
    if (held) await rest.delete(route, { reason: TAKEN });
    await context.db.roles.removeGrants(check, [roleId]);
  }
}

/** Whether nothing is known against giving a role. */
function seemsGivable({ members: { me }, roles }: Guild, roleId: string): boolean {
  const role = roles.cache.get(roleId);
  return me !== null && role !== undefined && whyNotGive(me, role) === null;
}

/**
 * Gives a member the roles that they earn, and takes back those of Gavel's giving that they do not. A role that cannot
 * be judged or changed stays as it is, and the first such fault is thrown once the others are done.
 * Returns whether there is any reason to look at this member again.
 */
export async function reconcile(context: Context, means: Means, check: RoleCheck): Promise<boolean> {
  const { db } = context;
  const { discord, round, toLookUp } = means;
  const [wallets, rules, grants] = await Promise.all([
    db.wallets.of(check),
    db.roles.rules(check.guildId),
    db.roles.granted(check),
  ]);
  const mayEarn = wallets.length > 0 && rules.length > 0;
  if (!mayEarn && grants.length === 0) return false;
  const guild = await knownGuild(discord.client, check.guildId);
  if (!guild?.available) throw new Problem(phrase("serverUnreachable"));

  const faults: unknown[] = [];
  const verdicts = new Map(grants.map((roleId) => [roleId, false]));
  await Promise.all(
    rules.map(async (rule) => {
      try {
        if (await round.judge(check, wallets, rule)) verdicts.set(rule.roleId, true);
      } catch (error) {
        verdicts.delete(rule.roleId);
        faults.push(error);
      }
    }),
  );

  // Giving a role that is held changes nothing, so one who has none from Gavel is not looked up first.
  const onlyGives = grants.length === 0 && verdicts.keys().every((roleId) => seemsGivable(guild, roleId));
  const member =
    verdicts.size === 0 || onlyGives
      ? undefined
      : await toLookUp(`look up ${guild.id}`, () => findMember(discord, check));
  let hasLeft = member === null;
  const removalsFirst = [...verdicts].sort(([, one], [, other]) => Number(one) - Number(other));
  for (const [roleId, earned] of removalsFirst) {
    if (hasLeft) break;
    const change = { roleId, earned, held: member?.roles.includes(roleId) === true, granted: grants.includes(roleId) };
    await apply(context, means, guild, check, change).catch((error: unknown) => {
      if (isRefusedAs(error, "memberGone")) hasLeft = true;
      else faults.push(error);
    });
  }
  if (hasLeft) await db.roles.removeGrants(check, [...grants, ...verdicts.keys()]);
  // A refusal waits for a moderator, which must not hold up what would work on the next try.
  if (faults.length > 0) throw faults.find((fault) => !(fault instanceof Refusal)) ?? faults[0];
  return mayEarn;
}
