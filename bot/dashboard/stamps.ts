import type { DaoTopic } from "../../governance/api/topics.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { Refusal } from "../../governance/refusal.ts";
import { hashOf } from "../runtime/hash.ts";
import type { BotContext } from "../sources/source.ts";
import type { publicDaos } from "./daos.ts";
import type { FigureParts } from "./figures.ts";

/** The record's stamps change this often by themselves, for what they do not compare and for "closes in 5 minutes". */
const LONGEST_MS = 60_000;

/** Gives a topic's stamp. It reads the database, so it sees what another process has stored. */
export function createStamps(context: BotContext, daos: ReturnType<typeof publicDaos>, parts: FigureParts) {
  const { db, uptime } = context;
  const minute = () => Math.floor(uptime() / LONGEST_MS);

  const problems = () => context.sources.flatMap((source) => source.problems());

  const ofDao: Record<DaoTopic, (dao: Dao) => Promise<unknown>> = {
    async record(dao) {
      const { state, isRetrying, missing, progress } = await daos.record(dao);
      return [state, isRetrying, missing, progress, await db.changes.ofDao(dao.id), minute()];
    },
    treasury: async (dao) => (await parts.treasury.tend(dao)).map(({ freshness }) => freshness),
    delegates: async (dao) => [(await parts.delegates.tend(dao)).freshness, await db.changes.ofStatements(dao.id)],
  };

  async function read(topic: string): Promise<unknown> {
    if (topic === "daos") return [await db.changes.ofAllDaos(), problems(), minute()];
    if (topic === "chains") return [await db.changes.ofChains(), problems(), minute()];
    const [, kind = "", id = ""] = /^(\w+):(.*)$/.exec(topic) ?? [];
    const dao = Object.hasOwn(ofDao, kind) ? await daos.find(id) : null;
    // Each other spelling of its id would be looked at again.
    return dao?.ref === id ? ofDao[kind as DaoTopic](dao) : null;
  }

  return async (topic: string): Promise<string> => {
    try {
      return hashOf(await read(topic));
    } catch (error) {
      // That a DAO has gone, or that the database has failed, is news too. The API says which.
      if (error instanceof Refusal) return "refused";
      context.log.debug({ err: error }, "Could not look for changes");
      return "failed";
    }
  };
}
