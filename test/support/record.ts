import { pino } from "pino";
import { expect, vi } from "vitest";
import { startDelegates } from "../../bot/delegates/delegates.ts";
import { startSync } from "../../bot/sources/governor/sync/sync.ts";
import { createStats } from "../../bot/stats/stats.ts";
import { startTreasury } from "../../bot/treasury/treasury.ts";
import { headOf } from "../../chain/chain.ts";
import { connectChains } from "../../chain/connect.ts";
import { detectGovernor } from "../../chain/detect-governor.ts";
import { openDatabase } from "../../db/database.ts";
import { historyProgress } from "../../governance/daos/dao.ts";
import { newDatabase } from "./database.ts";
import { startRpcProxy } from "./rpc-proxy.ts";

const REST_MS = 31_000;
const PRUNED = { message: "pruned history unavailable", code: 4444 };

/**
 * Treasuries, delegates and statistics as the dashboard asks for them, on a stage's chain. They have a proxy to
 * themselves, so its faults and its count of calls leave the follower out.
 */
export async function startRecord(stage, name = "record") {
  const rpc = await startRpcProxy(stage.chain.url);
  const db = await openDatabase(await newDatabase(stage.folder, name));
  const [chains, direct] = await Promise.all([connectChains([rpc.url]), connectChains([stage.chain.url])]);
  const [chain] = direct.list();
  let ahead = 0;
  const context = {
    db,
    chains,
    log: pino({ level: "silent" }),
    dashboardUrl: null,
    now: () => Date.now() + ahead,
    uptime: () => performance.now() + ahead,
  };
  const watcher = { topics: [], addresses: async () => [], onLogs: async () => {}, onReorg: async () => {} };
  const sync = startSync({ ...context, chains: direct }, { pollMs: 50, confirmations: 0, watcher, onPosts() {} });
  const treasury = startTreasury(context);
  const delegates = startDelegates(context);
  const stats = createStats(context, delegates);

  async function caughtUp() {
    const head = await headOf(chain);
    const behind = async () => [
      (await db.cursors.blocks(chain.id, head.number, 1))[0]?.hash !== head.hash,
      ...(await db.statuses.staleDaos(chain.id, "live")),
      ...(await db.statuses.staleDaos(chain.id, "history")),
    ];
    await expect.poll(behind).toEqual([false]);
  }

  /** Asks as a visitor would, until the refresh that this starts has ended. */
  async function refreshed(ask) {
    await caughtUp();
    ahead += REST_MS;
    let answer = await ask();
    const loading = async () => {
      answer = await ask();
      return answer.loading;
    };
    await expect.poll(loading, { interval: 25, timeout: 80_000 }).toBe(false);
    return answer;
  }

  return {
    rpc,
    db,
    treasury,
    delegates,
    stats,
    refreshed,
    wait(ms) {
      ahead += ms;
    },
    /** A node that gives ten blocks of logs at a time, and has thrown away those below `floor`. */
    pruneLogs(floor) {
      rpc.faults.maxBlocks = 10;
      rpc.faults.intercept = ({ method, params }) =>
        method === "eth_getLogs" && Number(params[0].fromBlock) < floor ? PRUNED : undefined;
    },
    async follow(governor, guildId = "1") {
      const id = await db.daos.add(await detectGovernor(chain, governor), (await headOf(chain)).number);
      await db.follows.set(guildId, id, "1");
      await vi.waitUntil(async () => historyProgress(await db.daos.get(id)) === 1, { timeout: 30_000 });
      return db.daos.get(id);
    },
    async close() {
      await Promise.all([sync.stop(), treasury.stop(), delegates.stop()]);
      chains.close();
      direct.close();
      await Promise.all([rpc.close(), db.close()]);
    },
  };
}
