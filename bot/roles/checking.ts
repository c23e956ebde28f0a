import { isRpcFault } from "../../chain/errors.ts";
import type { RoleCheck, Urgency } from "../../db/stores/role-checks.ts";
import { backOff } from "../../governance/back-off.ts";
import { GIVE_UP_DAYS } from "../../governance/daos/role-rule.ts";
import { type Phrase, phrase } from "../../governance/effects/phrase.ts";
import { phraseOf } from "../../governance/problems/problem.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Context } from "../runtime/context.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { askedWaitMs, isRefused } from "../runtime/discord/failure.ts";
import { createKeyedPool } from "../runtime/keyed-pool.ts";
import { type Loop, startSoleLoop } from "../runtime/loop.ts";
import { createSetbacks } from "../runtime/setbacks.ts";
import { type InLine, reconcile } from "./reconcile.ts";
import { createRound, ROUND_SIZE, type Round } from "./rounds.ts";

/** Each member is looked at again this long after the last time, which spreads the sweep over the day. */
const SWEEP_MS = 12 * 3_600_000;
const LOOK_EVERY_MS = 250;
/** Routine checks gather for this long unless they fill a round, and rest as long after a failure. Both spare the node. */
const ROUTINE_PAUSE_MS = 1000;
/** Of each urgency. */
const AT_ONCE = 8;
const PATIENT_RETRY_MS = 30_000;
const LONGEST_WAITS = { firstRetryMs: PATIENT_RETRY_MS, longestMs: SWEEP_MS, giveUpMs: GIVE_UP_DAYS * 86_400_000 };
/** Stored times are mended when this clock is set back, and this often in case another process's clock is fast. */
const MEND_EVERY_MS = 600_000;
const SMALLEST_STEP_MS = 1000;

const straightAway: InLine = (_line, work) => work();

/** What a failed check means, for `/roles list`, and how long to leave it. */
function readFailure(error: unknown, failures: number): { problem: Phrase; waitMs: number } {
  const askedMs = askedWaitMs(error);
  if (askedMs !== null) return { problem: phrase("discordRateLimit"), waitMs: askedMs };
  const waitMs = backOff(failures, PATIENT_RETRY_MS, SWEEP_MS);
  if (error instanceof Refusal) return { problem: phraseOf(error), waitMs };
  if (isRefused(error)) return { problem: phrase("roleChangeRefused", `${error.code}`), waitMs };
  return {
    problem: phrase(isRpcFault(error) ? "chainNotAnswering" : "discordSilent"),
    waitMs: backOff(failures, 500, 60_000),
  };
}

/** Works through the members who are due, with those who may lose a role first. One who is slow to check holds up no other. */
export function startChecking(context: Context, discord: Discord, confirmations: number): Loop {
  const { db, log, now, uptime } = context;
  const { checks } = db.roles;
  const running = {
    removal: createKeyedPool<string>(),
    urgent: createKeyedPool<string>(),
    routine: createKeyedPool<string>(),
  };
  /** Servers for which Discord has asked for a wait. One that was asked of other checks holds up no removal. */
  const resting = { removal: createSetbacks<string>(uptime, 0, 0), others: createSetbacks<string>(uptime, 0, 0) };
  // discord.js sends a server's requests in order of arrival. It is given one at a time, so a removal is at worst second.
  const inLine = createKeyedPool<string, unknown>().enqueue;
  const keyOf = ({ guildId, userId }: RoleCheck) => `${guildId} ${userId}`;
  const report = (error: unknown) => log.warn({ err: error }, "Could not record a check of a member's roles");
  const rounds = new Map<Urgency, Round>();
  /** Routine checks that are done. They are recorded together, as a commit costs more than a check. A crash repeats them. */
  const done: RoleCheck[] = [];
  let recordedAt = Number.NEGATIVE_INFINITY;
  let routineFailedAt = Number.NEGATIVE_INFINITY;
  let mendedAt = Number.NEGATIVE_INFINITY;
  let clockLead = now() - uptime();

  async function mendTimes(): Promise<void> {
    const lead = now() - uptime();
    if (lead < clockLead - SMALLEST_STEP_MS || uptime() - mendedAt >= MEND_EVERY_MS) {
      await checks.mendTimes(now(), LONGEST_WAITS);
      mendedAt = uptime();
    }
    clockLead = lead;
  }

  async function fail(urgency: Urgency, check: RoleCheck, error: unknown): Promise<void> {
    // The rest of the round would fail on the same reading, though the node may be back.
    if (isRpcFault(error)) rounds.delete(urgency);
    if (urgency === "routine") routineFailedAt = uptime();
    if (check.giveUpAt !== null && check.giveUpAt <= now()) {
      await db.roles.removeGrants(check, await db.roles.granted(check));
      return checks.drop(check);
    }
    const { problem, waitMs } = readFailure(error, check.failures);
    if (askedWaitMs(error) !== null) {
      resting.others.rest(check.guildId, waitMs);
      if (urgency === "removal") resting.removal.rest(check.guildId, waitMs);
    }
    // It names no member, since /forget cannot reach the log.
    if (check.failures === 0) log.warn({ err: error, server: check.guildId }, "Could not update a member's roles");
    await checks.postpone(check, now() + Math.ceil(waitMs), problem);
  }

  async function recordDone(): Promise<void> {
    const all = done.splice(0);
    if (all.length === 0) return;
    recordedAt = uptime();
    await db.transaction(({ roles }) => roles.checks.settle(all, now() + SWEEP_MS));
  }

  async function settle(urgency: Urgency, check: RoleCheck): Promise<void> {
    if (urgency === "routine") done.push(check);
    else await checks.settle([check], now() + SWEEP_MS);
  }

  function run(urgency: Urgency, round: Round, check: RoleCheck): Promise<void> {
    const means = { discord, round, toLookUp: urgency === "removal" ? straightAway : inLine, toGive: inLine };
    return reconcile(context, means, check).then(
      (again) => (again ? settle(urgency, check) : checks.drop(check)),
      (error: unknown) => fail(urgency, check, error),
    );
  }

  async function nextRound(urgency: Urgency, servers: string[]): Promise<Round | undefined> {
    const last = rounds.get(urgency);
    if (urgency === "routine" && last && !last.isFull && uptime() - last.began < ROUTINE_PAUSE_MS) return undefined;
    // Taken before the query: a check that ends during it would otherwise be started again from its old row.
    const busy = new Set(Object.values(running).flatMap((pool) => pool.keys()));
    if (urgency === "routine") await recordDone();
    const due = await checks.due(urgency, now(), servers, ROUND_SIZE + busy.size);
    const free = due.filter((check) => !busy.has(keyOf(check))).slice(0, ROUND_SIZE);
    if (free.length === 0) return undefined;
    const round = createRound(context, confirmations, free);
    rounds.set(urgency, round);
    return round;
  }

  async function fill(urgency: Urgency): Promise<void> {
    const servers = resting[urgency === "removal" ? "removal" : "others"].resting();
    const room = () => AT_ONCE - running[urgency].size();
    async function startFrom(round: Round | undefined): Promise<void> {
      if (!round) return;
      for (const check of await round.take(room(), servers)) {
        running[urgency].run(keyOf(check), () => run(urgency, round, check).then(loop.wake, report));
      }
    }
    if (room() > 0) await startFrom(rounds.get(urgency));
    if (room() > 0 && (rounds.get(urgency)?.isOver() ?? true)) await startFrom(await nextRound(urgency, servers));
  }

  const loop = startSoleLoop(context, "keep members' roles up to date", LOOK_EVERY_MS, async () => {
    await mendTimes();
    if (uptime() - recordedAt >= LOOK_EVERY_MS) await recordDone();
    await fill("removal");
    await fill("urgent");
    if (uptime() - routineFailedAt >= ROUTINE_PAUSE_MS) await fill("routine");
  });

  return {
    wake: loop.wake,
    async stop() {
      await loop.stop();
      await Promise.all(Object.values(running).map((pool) => pool.idle()));
      await recordDone().catch(report);
    },
  };
}
