import { setTimeout as sleep } from "node:timers/promises";

/**
 * The greater troubles, by name. Their timing is the machine's, which is why the pauses are here: no outcome depends
 * on them.
 */
export function troublesOf({ world, way, node, gavel, people, servers, random, carry, inspect, caughtUp }) {
  const { discord, rpc } = world;
  const { act, reorg } = people;
  const pause = () => sleep(100 + random.below(500));

  const ofFeeds = {
    async "silent feed"() {
      // Once this has come, so has all before it, and the silence swallows no earlier proposal's only trace.
      await carry();
      Object.assign(rpc.faults, { silentFilters: true, silentSubscription: true });
      await act(async () => {
        await pause();
        Object.assign(rpc.faults, { silentFilters: false, silentSubscription: false });
      });
    },
    "dropped feed": () => act(way === "filter" ? rpc.dropFilters : rpc.dropSockets),
  };

  const ofRanges = {
    async "lagging node"() {
      rpc.faults.lagBlocks = 4;
      await act().then(pause);
      rpc.faults.lagBlocks = 0;
    },
    async "narrower cap"() {
      rpc.faults.maxBlocks = 5;
      await act();
    },
  };

  return {
    async "kill -9 as Discord takes a post"() {
      const { child, ended } = gavel.running();
      const isPost = ({ method, route }) => method === "POST" && /^\/channels\/.*(messages|threads)$/.test(route);
      const stopWatching = discord.onRequest((request) => isPost(request) && child.kill("SIGKILL"));
      await act();
      await Promise.race([ended, sleep(5000)]);
      stopWatching();
      await gavel.restart();
    },
    reorg: () => reorg(() => caughtUp().then(pause)),
    async "lost permission"() {
      const { guild, channel } = random.pick(servers);
      channel.overwrite(guild.bot, { deny: [random.pick(["SendMessages", "ReadMessageHistory", "ViewChannel"])] });
      await act().then(pause);
      channel.overwrite(guild.bot, {});
    },
    async "kill -9 at any moment"() {
      await act().then(pause);
      await gavel.restart(act);
    },
    async "reorg during downtime"() {
      await reorg(() => caughtUp().then(pause).then(gavel.kill));
      await gavel.restart();
    },
    async "RPC outage"() {
      rpc.faults.down = true;
      await act().then(pause);
      rpc.faults.down = false;
    },
    ...(way === "ranges" ? ofRanges : ofFeeds),
    async "late logs"() {
      rpc.faults.hiddenLogBlocks = 3;
      await act().then(pause);
      rpc.faults.hiddenLogBlocks = 0;
    },
    async "downtime longer than the node keeps logs"() {
      await gavel.restart(async () => {
        await act();
        await node.mine(60);
        rpc.faults.keptLogs = 40;
      });
      await inspect();
      rpc.faults.keptLogs = undefined;
    },
  };
}
