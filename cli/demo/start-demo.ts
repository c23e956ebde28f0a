import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Refusal } from "../../governance/refusal.ts";
import { startChat } from "../../sandbox/chat-server/start-chat.ts";
import { CAST } from "../../sandbox/demo/cast.ts";
import type { DemoKind } from "../../sandbox/demo/dao-files.ts";
import { seedPolls } from "../../sandbox/demo/polls.ts";
import { STORY_MS, seedDao } from "../../sandbox/demo/seed.ts";
import { DEMO_SPACE, seedSpace } from "../../sandbox/demo/space.ts";
import type { Deadline, TimeControls } from "../../sandbox/demo/time-controls.ts";
import { timeControls } from "../../sandbox/demo/time-controls.ts";
import { addWalletRoutes, WALLET_SCRIPT } from "../../sandbox/demo/wallet-routes.ts";
import { type Discord, startDiscord } from "../../sandbox/discord/start-discord.ts";
import { freePort } from "../../sandbox/free-port.ts";
import { localAccount, reachTime, startLocalChain } from "../../sandbox/local-chain.ts";
import { chainAt, startSnapshotStandIn } from "../../sandbox/snapshot/start-snapshot.ts";
import { readConfig } from "../config.ts";
import type { Environment } from "../environment.ts";
import { createLog } from "../log.ts";
import { runGavel } from "../run-gavel.ts";
import { startAll } from "../start-all.ts";

/** An idle chain mines nothing, and then no deadline would ever pass. */
const BLOCK_MS = 2000;

/** A local hub can be asked often, which keeps the demo lively. */
const HUB_PACE = { pollMs: 1000, perMinute: 1000 };

export type Demo = Awaited<ReturnType<typeof startDemo>>;

/** Makes a server on the stand-in, has its moderator add the DAO as anyone would, and serves the chat page. */
async function openSandbox(
  discord: Discord,
  governor: string | undefined,
  time: TimeControls,
  port: number,
  ofPolls: Deadline[],
) {
  const guild = discord.createGuild({ name: "Orchard" });
  const channel = guild.createChannel("proposals");
  const general = guild.createChannel("general");
  guild.createRole("Voters", { mentionable: true });
  const members = CAST.map(({ name, moderator }) => guild.createMember(name, { moderator }));
  const moderator = members.find((member) => member.moderator);
  if (governor) await moderator?.command(channel, "dao add", { governor, channel });
  await moderator?.command(channel, "dao add-space", {
    space: DEMO_SPACE,
    channel,
    ...(governor && { dao: governor }),
  });

  ofPolls.push(await seedPolls(members, channel, general, await time.now()));
  const walletOf = (id: string) => CAST[members.findIndex((member) => member.id === id)]?.wallet.address ?? "";
  return startChat({ discord, guild, members, controls: { ...time, walletOf }, port }).catch((error) => {
    throw error.code === "EADDRINUSE" ? new Refusal(`Port ${port} is taken. Give another --port, or none.`) : error;
  });
}

async function startChain(kind: DemoKind, onStop: (stop: () => Promise<void>) => void) {
  const chain = await startLocalChain({ initialDate: new Date(Date.now() - STORY_MS) });
  onStop(chain.close);
  const dao = await seedDao(chain.url, kind);
  await reachTime(dao.node, Math.floor(Date.now() / 1000));
  await dao.node.send("evm_setIntervalMining", [BLOCK_MS]);
  return {
    dao,
    settings: { RPC_URL: chain.url, RELAYER_PRIVATE_KEY: localAccount(10).privateKey, RELAY_DAOS: dao.governor },
  };
}

/** Starts the real bot on a local hub and, but for the kind `snapshot`, a local chain. Of the operator's settings it takes only the way to Discord. */
export function startDemo({ kind, port }: { kind: DemoKind | "snapshot"; port: number }, env: Environment) {
  return startAll(async (onStop) => {
    const folder = mkdtempSync(join(tmpdir(), "gavel-demo-"));
    onStop(() => rmSync(folder, { recursive: true, force: true }));
    const { dao = null, settings: ofChain = {} } = kind === "snapshot" ? {} : await startChain(kind, onStop);
    const snapshot = await startSnapshotStandIn({
      perMinute: HUB_PACE.perMinute,
      ...(dao && { chain: chainAt(dao.node) }),
    });
    onStop(snapshot.close);
    // Only the last minute's requests matter to it.
    snapshot.controls.fault = () => void snapshot.requests.splice(0, snapshot.requests.length - HUB_PACE.perMinute);
    seedSpace(snapshot, !dao);
    const ofPolls: Deadline[] = [];
    const time = timeControls(snapshot, dao, ofPolls);

    const standIn = env.DISCORD_TOKEN?.trim() ? null : await startDiscord({ logLimit: 0 });
    if (standIn) onStop(standIn.close);
    const botPort = await freePort();
    const settings = {
      DISCORD_TOKEN: standIn?.token ?? env.DISCORD_TOKEN,
      SOURCIFY_URL: "off",
      DISCORD_API_URL: standIn?.apiUrl ?? env.DISCORD_API_URL,
      ...ofChain,
      ...snapshot.settings,
      PORT: `${botPort}`,
      PUBLIC_URL: `http://127.0.0.1:${botPort}`,
      DATABASE_URL: join(folder, "gavel.db"),
    };
    const gavel = await runGavel(readConfig(settings), createLog("warn", settings), {
      extend: (app) => addWalletRoutes(app, dao?.node ?? null),
      hubPace: HUB_PACE,
      pollTime: snapshot.time,
      pageScripts: [WALLET_SCRIPT],
    });
    onStop(gavel.stop);

    const chat = standIn && (await openSandbox(standIn, dao?.governor, time, port, ofPolls));
    if (chat) onStop(chat.close);
    return { chatUrl: chat?.url, inviteUrl: gavel.inviteUrl, governor: dao?.governor, time };
  });
}
