import { connectChains } from "../../chain/connect.ts";
import { detectGovernor } from "../../chain/detect-governor.ts";
import { openDatabase } from "../../db/database.ts";
import type { Address } from "../../governance/hex.ts";
import type { CrowdedDao } from "./crowd.ts";
import type { Server, Site } from "./gavel.ts";

interface Following {
  rpcUrl: string;
  /** Each of `governors` is this DAO's, or built like it. */
  dao: CrowdedDao;
  governors: Address[];
  threads?: boolean;
}

/**
 * Makes a server for each of `governors`, which follows it. This writes what `/dao add` would before Gavel starts,
 * because probing a thousand identical contracts takes the node minutes.
 */
export async function seedFollows(site: Site, { rpcUrl, dao, governors, threads = true }: Following) {
  await using cleanUp = new AsyncDisposableStack();
  const chains = await connectChains([rpcUrl]);
  cleanUp.defer(chains.close);
  const db = await openDatabase(site.database);
  cleanUp.defer(db.close);
  const [chain] = chains.list();
  if (!chain) throw new Error("The local node does not answer.");
  const profile = await detectGovernor(chain, dao.governor);
  const head = await dao.node.getBlockNumber();

  return await db.transaction(async ({ daos, follows }) => {
    const servers: Server[] = [];
    for (const address of governors) {
      const server = site.server();
      const daoId = await daos.add({ ...profile, address }, head);
      await follows.set(server.guild.id, daoId, server.channel.id, head);
      await daos.startFrom(daoId, null, { guildId: server.guild.id, alone: false });
      await daos.foundStart(daoId, dao.firstBlock);
      const settings = await follows.settings(server.guild.id, daoId);
      if (settings) await follows.configure(server.guild.id, daoId, { ...settings, threads });
      servers.push(server);
    }
    return servers;
  });
}
