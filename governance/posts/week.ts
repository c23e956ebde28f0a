import type { Dao } from "../daos/dao.ts";
import { daoPath } from "../daos/dao.ts";

export const WEEK_SECONDS = 7 * 86_400;

/** The first Monday of Unix time, at 09:00 UTC. */
const FIRST_WEEK = 4 * 86_400 + 9 * 3600;

/** Names the week that a digest is for. */
export const weekOf = (unixMs: number) => `week-${Math.floor((unixMs / 1000 - FIRST_WEEK) / WEEK_SECONDS)}`;

/** A DAO's calendar of deadlines. */
export const calendarUrl = (dashboardUrl: string, dao: Pick<Dao, "ref">) =>
  `${dashboardUrl}/api/v2${daoPath(dao)}/calendar.ics`;
