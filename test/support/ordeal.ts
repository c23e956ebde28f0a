import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { chainTime, localAccount } from "../../sandbox/local-chain.ts";
import { startProcess } from "./process.ts";

export const VOTERS = [1, 2, 3, 4, 5, 6].map((index) => localAccount(index).address);
const [PENDING, ACTIVE, SUCCEEDED, QUEUED] = [0n, 1n, 4n, 5n];
const DAY = 86_400;
const DISCORD_FAULTS = {
  "drop-reply": 0.05,
  "reset-reply": 0.05,
  "error-before": 0.05,
  "error-after": 0.05,
  "rate-limit": 0.02,
  "hang-reply": 0.004,
  "gateway-reconnect": 0.01,
  "gateway-disconnect": 0.01,
};

function dice(seed) {
  let rolls = 0;
  const below = (limit) => createHash("sha256").update(`${seed}:${rolls++}`).digest().readUInt32BE() % limit;
  return { below, pick: (items) => items[below(items.length)] };
}

/** A DAO's members going about their business. `proposals` is what the chain holds; `orphans` is what reorgs dropped. */
function busyDao(dao, { below, pick }) {
  const story = { proposals: [], orphans: [] };
  let made = 0;

  async function moveOn(proposal) {
    const state = await dao.contract.state(proposal.id);
    const voter = pick(VOTERS);
    if (state === PENDING && below(12) === 0) await dao.cancel(proposal, VOTERS[0]);
    else if (state === ACTIVE && !(await dao.contract.hasVoted(proposal.id, voter))) {
      await dao.vote(proposal, voter, pick(["for", "for", "against", "abstain"]), `Reason ${made++}.`);
    } else if (state === SUCCEEDED) await dao.queue(proposal);
    else if (state === QUEUED && (await dao.contract.proposalEta(proposal.id)) <= (await chainTime(dao.node))) {
      await dao.execute(proposal);
    }
  }

  async function act() {
    const title = `Motion ${made++}.`;
    story.proposals.push({ ...(await dao.propose(VOTERS[0], title)), title });
    await dao.node.send("evm_mine", [(await chainTime(dao.node)) + DAY / 2 + below(2 * DAY)]);
    for (const proposal of story.proposals.slice(-8)) await moveOn(proposal);
    for (const proposal of story.proposals.slice(-3)) await moveOn(proposal);
  }

  /** Acts, lets `meanwhile` pass, and then replaces those blocks with a longer branch on which other things happen. */
  async function reorg(meanwhile) {
    const snapshot = await dao.node.send("evm_snapshot", []);
    const kept = story.proposals.length;
    await act();
    await meanwhile();
    const length = await dao.node.getBlockNumber();
    await dao.node.send("evm_revert", [snapshot]);
    story.orphans.push(...story.proposals.splice(kept));
    await act();
    while ((await dao.node.getBlockNumber()) <= length) await dao.node.send("evm_mine", []);
  }

  return { story, act, reorg };
}

/**
 * Puts a running `gavel start` through rounds of trouble, while the RPC and Discord fail at random. The seed fixes what
 * the DAO does and the order of the troubles. Their timing is the machine's, which is why the pauses are here: no
 * outcome depends on them. Resolves, with all calm again, to the running process and the count of each kind of fault.
 */
export async function runOrdeal(world, dao, running, servers, { seed, rounds }) {
  const { discord, rpc } = world;
  const random = dice(seed);
  const { story, act, reorg } = busyDao(dao, random);
  const pause = () => sleep(100 + random.below(700));
  let gavel = running;

  async function restart(meanwhile) {
    await gavel.kill();
    await meanwhile?.();
    discord.expireNonces();
    gavel = await startProcess(world);
  }

  const troubles = {
    async "kill -9 as Discord takes a post"() {
      const isPost = ({ method, route }) => method === "POST" && /^\/channels\/.*(messages|threads)$/.test(route);
      const stopWatching = discord.onRequest((request) => isPost(request) && gavel.child.kill("SIGKILL"));
      await act();
      await Promise.race([gavel.ended, sleep(5000)]);
      stopWatching();
      await restart();
    },
    reorg: () => reorg(pause),
    async "lost permission"() {
      const { guild, channel } = random.pick(servers);
      channel.overwrite(guild.bot, { deny: [random.pick(["SendMessages", "ReadMessageHistory", "ViewChannel"])] });
      await act().then(pause);
      channel.overwrite(guild.bot, {});
    },
    "kill -9 at any moment": () =>
      act()
        .then(pause)
        .then(() => restart(act)),
    "reorg during downtime": () => reorg(() => pause().then(gavel.kill)).then(() => restart()),
    async "RPC outage"() {
      rpc.faults.down = true;
      await act().then(pause);
      rpc.faults.down = false;
    },
  };

  rpc.faults = { random: { seed, rate: 0.05 }, maxBlocks: 20 };
  const injected = Object.entries(DISCORD_FAULTS).map(([kind, rate]) => {
    return [`Discord ${kind}`, discord.inject({ kind, rate, seed, when: ({ path }) => path.startsWith("/channels") })];
  });
  const faults = {};
  const names = Object.keys(troubles);
  for (let round = 0; round < rounds; round++) {
    const name = names[round] ?? random.pick(names);
    await troubles[name]();
    faults[name] = (faults[name] ?? 0) + 1;
    await act().then(pause);
  }

  rpc.faults = {};
  discord.clearFaults();
  await dao.closeVoting(story.proposals.at(-1));
  const struck = injected.map(([name, { hits }]) => [name, hits]);
  return { ...story, gavel, faults: { ...faults, "spoilt RPC call": rpc.dealt, ...Object.fromEntries(struck) } };
}
