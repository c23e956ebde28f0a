import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { differences, sample, unsquared } from "./fault-test/compare.ts";
import { dice } from "./fault-test/dice.ts";
import { deployHostiles } from "./fault-test/hostility.ts";
import { deployDaos, members } from "./fault-test/members.ts";
import { busySpace, SPACE } from "./fault-test/space.ts";
import { troublesOf } from "./fault-test/troubles.ts";
import { testNode } from "./governors/node.ts";
import { USUAL_FAULTS } from "./rpc-proxy/faults.ts";

const DAY_MS = 86_400_000;
/** Where the machine's clock is set in turn, which steps it both ways by one day and by two. */
const CLOCK_SETTINGS = [-DAY_MS, DAY_MS, 0, DAY_MS, -DAY_MS, 0];
const ROUNDS_PER_SPELL = 5;
const TRIES_TO_CARRY = 5;
const LOOK_MS = 250;
const LOOKS_TO_RECOVER = 240;
const RPC_FAULTS = [...USUAL_FAULTS, "lost-reply", "lost-filter", "empty-call"];
/** Each stands for one spell. No cut is below three logs, the most that an honest DAO has in one block. */
const STANDING_LIES = [
  { logIndexPerTransaction: true, cutAt: 5 },
  { emptyOver: 8 },
  { cutAt: 4, cutKeeps: "last" },
  {},
  { logIndexPerTransaction: true, emptyOver: 3 },
];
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

/** Three servers, each with another kind of channel, follow the honest DAOs. A fourth follows the hostile ones. */
async function addDaos(world, honest, hostile) {
  async function serverOf(type, governors) {
    const { guild, channel: home, moderator } = await world.server();
    const channel = guild.createChannel(type, { type });
    for (const governor of governors) {
      expect((await moderator.command(home, "dao add", { governor, channel })).text).toContain("Now following");
    }
    return { guild, channel };
  }
  const servers = [];
  for (const type of ["text", "announcement", "forum"]) servers.push(await serverOf(type, honest));
  await serverOf("text", hostile);
  return servers;
}

/** The faults that leave Gavel only this way to follow. */
export const only = (way) => ({ noFilters: way === "ranges" });

/**
 * Puts a running Gavel through rounds of trouble, while the RPC, the hub and Discord fail at random, the node lies, the clock
 * steps and two governors misbehave. The seed fixes what the DAOs do and the order of the troubles. Resolves with all
 * calm again.
 */
export async function runFaultTest(world, gavel, { way, seed, rounds }) {
  const { discord, rpc } = world;
  const node = testNode(world.chain.url);
  const random = dice(seed);
  const { counted, hashed } = await deployDaos(world.chain.url);
  const honest = [counted, hashed];
  const hostiles = await deployHostiles(world.chain.url);
  const people = members(node, { counted, hashed }, random);
  const addressOf = ({ governor }) => governor.address;
  const space = busySpace(world.snapshot, seed);
  const servers = await addDaos(
    world,
    [...honest.map(addressOf), SPACE],
    [addressOf(hostiles.shifty), hostiles.forger],
  );
  const faults = {};
  const samples = [];
  const carried = [];
  const spells = [];
  let round = 0;
  let inspectedAt;
  const count = (name) => (faults[name] = (faults[name] ?? 0) + 1);

  const caughtUp = async () => gavel.reach((await node.head()).number);

  async function withoutRandomFaults(work) {
    const { random: suspended } = rpc.faults;
    rpc.faults.random = undefined;
    await work();
    rpc.faults.random = suspended;
  }

  /** Notes the ways by which the node had given a new proposal when Gavel came to list it. */
  async function watchOneProposal() {
    const given = [];
    await gavel.settle();
    rpc.onLogs = (by, logs) => given.push(...logs.map(({ transactionHash }) => ({ by, transactionHash })));
    const { id, transactionHash } = await people.propose(counted);
    const isListed = async () => (await gavel.api.newestProposal(addressOf(counted)))?.id === `${id}`;
    await gavel.until("a new proposal", isListed);
    rpc.onLogs = undefined;
    return [...new Set(given.filter((log) => log.transactionHash === transactionHash).map(({ by }) => by))].join();
  }

  /** The audit may happen to read the same block, so it can take a few proposals to see one come by the way alone. */
  const carry = () =>
    withoutRandomFaults(async () => {
      let ways = await watchOneProposal();
      for (let tries = 1; ways !== way && tries < TRIES_TO_CARRY; tries++) ways = await watchOneProposal();
      carried.push(ways);
    });

  /** Takes Gavel at its word. Returns the honest DAOs that it does not call "synced". */
  async function takeSamples() {
    const checks = [
      ...honest.map((dao) => [dao.name, addressOf(dao), () => differences(node, gavel.api, dao)]),
      ["forger", hostiles.forger, () => unsquared(gavel.api, hostiles.forger)],
    ];
    const taken = [];
    for (const [dao, ...check] of checks) taken.push({ round, dao, ...(await sample(gavel.api, ...check)) });
    samples.push(...taken);
    return taken.filter(({ dao, synced }) => dao !== "forger" && !synced).map(({ dao }) => dao);
  }

  /** With the chain still, and the standing lies and the trick in hand left on. */
  async function inspect() {
    await withoutRandomFaults(() => gavel.twoAudits().then(takeSamples));
    inspectedAt = (await node.head()).number;
  }

  /** Samples all the way to "synced", since the moment at which it is first said is the likeliest to be too soon. */
  const recover = () =>
    withoutRandomFaults(async () => {
      let behind = await takeSamples();
      for (let looks = 1; behind.length > 0 && looks < LOOKS_TO_RECOVER; looks++) {
        // What Gavel could not read it tries again ever more rarely.
        if (looks % 4 === 1) await gavel.skipAhead();
        await sleep(LOOK_MS);
        behind = await takeSamples();
      }
      spells.push({ round, behind });
    });

  async function endSpell() {
    if (inspectedAt !== (await node.head()).number) await withoutRandomFaults(gavel.twoAudits);
    await recover();
    await carry();
  }

  const troubles = troublesOf({ world, way, node, gavel, people, servers, random, carry, inspect, caughtUp });
  const [names, tricks] = [troubles, hostiles.tricks].map(Object.keys);
  const injected = Object.entries(DISCORD_FAULTS).map(([kind, rate]) => {
    return [`Discord ${kind}`, discord.inject({ kind, rate, seed, when: ({ path }) => path.startsWith("/channels") })];
  });

  space.spoil();
  for (; round < rounds; round++) {
    space.act(round);
    const lies = STANDING_LIES[(Math.floor(round / ROUNDS_PER_SPELL) + seed - 1) % STANDING_LIES.length];
    const spoiling = { seed, rate: 0.05, faults: RPC_FAULTS, lieRate: 0.25, spares: people.isTrace };
    rpc.faults = { ...only(way), maxBlocks: 20, ...lies, random: spoiling };
    await gavel.settle();
    if (round % 2 === 1) {
      await gavel.setDate(CLOCK_SETTINGS[((round - 1) / 2) % CLOCK_SETTINGS.length]);
      count("clock step");
    }
    const trick = tricks[round] ?? random.pick(tricks);
    await hostiles.behave();
    await hostiles.tricks[trick]();
    count(`hostile: ${trick}`);
    const name = names[round] ?? random.pick(names);
    await troubles[name]();
    count(name);
    await caughtUp();
    if ((round + 1) % ROUNDS_PER_SPELL === 0 || round === rounds - 1) await endSpell();
    // The proxy keeps every call, and a long run makes millions.
    rpc.calls.length = 0;
  }

  rpc.faults = only(way);
  discord.clearFaults();
  space.calm();
  await hostiles.behave();
  // With no restart after it, which would clear whatever it left stuck.
  await gavel.setDate(-2 * DAY_MS);
  count("clock step");
  await people.closeAllVoting();
  for (const [kind, times] of Object.entries(rpc.dealtByKind)) faults[`RPC ${kind}`] = times;
  Object.assign(faults, space.faults);
  for (const [name, { hits }] of injected) faults[name] = hits;
  return {
    servers,
    honest,
    shifty: hostiles.shifty,
    space,
    orphans: people.orphans,
    faults,
    samples,
    spells,
    carried,
    differences: (dao) => differences(node, gavel.api, dao),
  };
}
