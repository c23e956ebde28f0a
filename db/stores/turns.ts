import { sql } from "kysely";

/** Where the turns of a flood's posts begin: after all others of their priority. */
export const FLOOD_TURN = 1_000_000_000;
/** This many of a DAO's posts go out in the order they were planned, before it has to take turns with others. */
const AT_ONCE = 4;

/**
 * The turn of a new post of the `follows` row at hand. It rises with that DAO's backlog in that server, so a DAO with
 * nothing waiting goes ahead of one with thousands, while each one's own posts keep their order.
 */
export function nextTurn(priority: number, inFlood: boolean) {
  const first = inFlood ? FLOOD_TURN : 0;
  const waiting = sql`
    from posts as waiting
    where waiting.guild_id = follows.guild_id and waiting.dao_id = follows.dao_id and waiting.due_ms is not null
      and waiting.lane = ${sql.lit(priority)} and waiting.turn >= ${sql.lit(first)}
      and waiting.turn < ${sql.lit(first + FLOOD_TURN)}`;
  const isBacklog = sql`exists (select 1 ${waiting} limit 1 offset ${sql.lit(AT_ONCE - 1)})`;
  return sql<number>`coalesce((select max(turn) ${waiting}), ${sql.lit(first)}) + case when ${isBacklog} then 1 else 0 end`;
}
