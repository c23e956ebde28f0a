import { DiscordAPIError, RateLimitError } from "discord.js";
import { isRpcFault } from "../../chain/errors.ts";
import type { RoleCheck } from "../../db/stores/role-checks.ts";
import { backOff } from "../../governance/back-off.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import { type Loop, startSoleLoop } from "../loop.ts";
import { createJudge, type Judge } from "./judge.ts";
import { reconcile } from "./reconcile.ts";

/** Each member is looked at again this long after the last time, which spreads the sweep over the day. */
const SWEEP_MS = 12 * 3_600_000;
const ROUND_MS = 250;
const ROUTINE_EVERY_MS = 1000;
/** Routine checks start only this many a second, so that a large server does not use up a free RPC key's rate. */
const AT_ONCE = { urgent: 8, routine: 4 };

type Lane = keyof typeof AT_ONCE;

/** What a failed check means, in words for `/roles list`, and how long to leave it. */
function readFailure(error: unknown, failures: number): { problem: string; waitMs: number } {
  if (error instanceof RateLimitError) {
    return { problem: "Discord has asked Gavel to slow down. This mends itself.", waitMs: error.retryAfter };
  }
  const patiently = backOff(failures, 30_000, SWEEP_MS);
  if (error instanceof Refusal) return { problem: error.message, waitMs: patiently };
  if (error instanceof DiscordAPIError) {
    return { problem: `Discord refused a change with code ${error.code}. Gavel keeps trying.`, waitMs: patiently };
  }
  const silent = isRpcFault(error) ? "The chain" : "Discord";
  return { problem: `${silent} is not answering. Gavel keeps trying.`, waitMs: backOff(failures, 500, 60_000) };
}

/** Works through the members who are due. One who is slow to check holds up no other. */
export function startChecking(context: Context, discord: Discord, confirmations: number): Loop {
  const { db, log, now } = context;
  const { checks } = db.roles;
  const running = new Map<string, { lane: Lane; done: Promise<void> }>();
  const restingUntil = new Map<string, number>();
  const keyOf = ({ guildId, userId }: RoleCheck) => `${guildId} ${userId}`;
  let routineAt = Number.NEGATIVE_INFINITY;

  async function fail(check: RoleCheck, error: unknown): Promise<void> {
    if (check.giveUpAt !== null && check.giveUpAt <= now()) {
      await db.roles.removeGrants(check, await db.roles.granted(check));
      return checks.drop(check);
    }
    const { problem, waitMs } = readFailure(error, check.failures);
    if (error instanceof RateLimitError) restingUntil.set(check.guildId, now() + waitMs);
    // It names no member, since /forget cannot reach the log.
    if (check.failures === 0) log.warn({ err: error, server: check.guildId }, "Could not update a member's roles");
    await checks.postpone(check, now() + waitMs, problem);
  }

  function run(judge: Judge, check: RoleCheck): Promise<void> {
    return reconcile(context, discord, judge, check).then(
      (again) => (again ? checks.settle(check, now() + SWEEP_MS) : checks.drop(check)),
      (error: unknown) => fail(check, error),
    );
  }

  async function fill(lane: Lane): Promise<void> {
    // Taken before the query: a check that ends during it would otherwise be started again from its old row.
    const busy = new Map(running);
    const room = AT_ONCE[lane] - [...busy.values()].filter((one) => one.lane === lane).length;
    const due = await checks.due(lane === "urgent", now(), [...restingUntil.keys()], room + busy.size);
    const judge = createJudge(context, confirmations);
    for (const check of due.filter((one) => !busy.has(keyOf(one))).slice(0, room)) {
      const done = run(judge, check)
        .then(() => loop.wake())
        .catch((error: unknown) => log.warn({ err: error }, "Could not record a check of a member's roles"))
        .finally(() => running.delete(keyOf(check)));
      running.set(keyOf(check), { lane, done });
    }
  }

  const loop = startSoleLoop(context, "keep members' roles up to date", ROUND_MS, async () => {
    for (const [guildId, until] of restingUntil) if (until <= now()) restingUntil.delete(guildId);
    await fill("urgent");
    if (performance.now() - routineAt < ROUTINE_EVERY_MS) return;
    routineAt = performance.now();
    await fill("routine");
  });

  return {
    wake: loop.wake,
    async stop() {
      await loop.stop();
      await Promise.all([...running.values()].map(({ done }) => done));
    },
  };
}
