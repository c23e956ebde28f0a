import { localProvider } from "../../../sandbox/local-chain.ts";
import { stageIn, startSurroundings } from "../../support/stage.ts";
import { replayChain } from "./chain.ts";
import { loadDatabase } from "./database.ts";
import { obstruct, restoreServer } from "./servers.ts";
import { PUBLIC_URL, type World } from "./world.ts";

/** Brings a release's world back, and starts today's Gavel in it, at the moment that the release stopped. */
export async function resume(pin: string, world: World) {
  const chain = { initialDate: new Date(world.chain.startedAt), rules: world.chain.rules };
  const stage = stageIn(await startSurroundings({ ...world.settings, PUBLIC_URL }, {}, chain));
  const node = localProvider(stage.chain.url);
  const workingFolder = process.cwd();
  try {
    await replayChain(node, world.chain);
    await loadDatabase(pin, stage.env.DATABASE_URL);
    const servers = Object.fromEntries(
      Object.entries(world.servers).map(([name, saved]) => [name, restoreServer(stage.discord, saved)]),
    );
    obstruct(servers.stuck);
    servers.departed.guild.removeBot();

    // No later: a retry that fell due would store its problem afresh, and hide what a migration did to the old one.
    stage.stepClock(world.stoppedAt - Date.now());
    // PostgreSQL's backup before migrating goes under the working folder.
    process.chdir(stage.folder);
    await stage.start();
    return { stage, node, servers };
  } catch (error) {
    await stage.close();
    throw error;
  } finally {
    process.chdir(workingFolder);
  }
}
