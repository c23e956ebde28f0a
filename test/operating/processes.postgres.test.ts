import { afterAll, beforeAll, expect, it } from "vitest";
import { freePort } from "../../sandbox/free-port.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn, headlinesIn } from "../support/channel.ts";
import { askPostgres } from "../support/database.ts";
import { startProcess } from "../support/process.ts";
import { ask, carryOut, nextStep } from "../support/signing.ts";
import { startSurroundings } from "../support/stage.ts";
import { startTcpProxy } from "../support/tcp-proxy.ts";

const TAKEOVER_MS = 10_000;
const LEADING = "This process follows the chain";
const [alice, bob] = [1, 2].map(localAccount);
const stories = [];
let around, dao, servers, processes;

/** Each has a way of its own to the database, which can be cut. */
async function startOne() {
  const proxy = await startTcpProxy(around.env.DATABASE_URL);
  const port = await freePort();
  const gavel = await startProcess(around, { DATABASE_URL: proxy.url, PORT: `${port}` });
  return { ...gavel, proxy, url: `http://127.0.0.1:${port}` };
}

/** Each time that a process began to follow the chain, in order. */
function terms() {
  const termsOf = (gavel) =>
    gavel
      .output()
      .split("\n")
      .filter((line) => line.includes(LEADING))
      .map((line) => ({ gavel, began: Date.parse(JSON.parse(line).time) }));
  return processes.flatMap(termsOf).sort((a, b) => a.began - b.began);
}

const leader = () => terms().at(-1).gavel;
const through = (gavel, link) => link.replace(around.url, gavel.url);

/** The process that PostgreSQL says has this lock. */
async function holderOf(lock) {
  const [holder] = await askPostgres(
    around.env.DATABASE_URL,
    `select client_port from pg_locks join pg_stat_activity using (pid) where datname = current_database()
     and locktype = 'advisory' and (classid::bigint << 32 | objid::bigint) = hashtextextended($1, 0)`,
    [lock],
  );
  return processes.find(({ proxy }) => proxy.hasPort(holder.client_port));
}

async function announced(title, headlines) {
  for (const { channel } of servers) await expect.poll(() => headlinesIn(channel, title)).toEqual(headlines);
}

/** Takes a proposal to its result, with `strike` between its opening and its votes. */
async function survive(title, strike) {
  const proposal = await dao.propose(alice.address, title);
  await dao.openVoting(proposal);
  await announced(title, ["Voting is open"]);
  const before = terms().length;
  const struck = Date.now();
  await strike(leader());
  await dao.vote(proposal, alice.address, "for");
  await dao.vote(proposal, bob.address, "against");
  await dao.closeVoting(proposal);

  await announced(title, ["Voting is open", "Passed"]);
  expect(terms()[before].began - struck).toBeLessThan(TAKEOVER_MS);
  for (const { channel } of servers) {
    expect((await cardSaying(channel, title, "Passed")).text).toMatch(/For\*\* 600 GOV.*Against\*\* 400 GOV/s);
  }
  stories.push(title);
}

beforeAll(async () => {
  // With no nonce to fall back on, only Gavel itself keeps a post from being sent twice.
  around = await startSurroundings({}, { nonceWindowMs: 0 });
  const allocations = [
    { address: alice.address, amount: "600" },
    { address: bob.address, amount: "400" },
  ];
  // All at once on an empty database, so that they race to migrate it.
  [dao, ...processes] = await Promise.all([
    deployLocalDao(around.chain.url, { name: "Shared", membership: { kind: "token", symbol: "GOV", allocations } }),
    startOne(),
    startOne(),
    startOne(),
  ]);
  servers = [await around.server(dao.governor), await around.server(dao.governor)];
});

afterAll(async () => {
  await Promise.all(processes.map((gavel) => gavel.kill()));
  for (const { proxy } of processes) proxy.close();
  await around.close();
});

it("has one process follow the chain, while all are ready", async () => {
  for (const { url } of processes) await expect.poll(async () => (await fetch(`${url}/readyz`)).status).toBe(200);
  expect(await holderOf("follow chain 31337")).toBe(leader());
});

it("has no process call a DAO synced while the leader's node is down", async () => {
  const stateIn = async ({ url }) => (await (await fetch(`${url}/api/v2/daos`)).json()).items[0].sync.state;
  const states = () => Promise.all(processes.map(stateIn));
  around.rpc.faults.down = true;
  await expect.poll(states).toEqual(processes.map(() => "behind"));
  around.rpc.faults.down = false;
  await expect.poll(states).toEqual(processes.map(() => "synced"));
});

it("serves each step of a link from any process", async () => {
  const [{ channel, member }] = servers;
  const signIn = (await member.command(channel, "link")).link;
  expect((await fetch(through(processes[0], signIn))).status).toBe(200);
  const { message, ticket } = await nextStep(through(processes[1], signIn), alice.address);
  const signed = { account: alice.address, ticket, signature: await alice.signMessage(message) };
  expect(await ask(through(processes[2], signIn), "progress", signed)).toMatchObject({ state: "confirmed" });

  const proposal = await dao.propose(alice.address, "Any door");
  await dao.openVoting(proposal);
  const { link } = await member.click(await cardSaying(channel, "Any door", "Voting open"), "For");
  const follower = processes.find((gavel) => gavel !== leader());
  expect((await carryOut(through(follower, link), alice.address, around.chain.url)).message).toContain("You voted For");
});

it.each([
  ["are closed", "refuse"],
  ["fall silent", "silence"],
])("takes over when the leader's connections %s, and takes the leader back afterwards", async (fault, strike) => {
  const lost = leader();
  await survive(`Connections ${fault}`, () => lost.proxy[strike]());
  expect(await holderOf("follow chain 31337")).not.toBe(lost);
  await expect.poll(async () => (await fetch(`${lost.url}/readyz`)).status).toBe(503);
  lost.proxy.mend();
  await expect.poll(async () => (await fetch(`${lost.url}/readyz`)).status).toBe(200);
});

it("takes over when the leader is killed", () => survive("Killed", (gavel) => gavel.kill()));

it("finds the post that a process sent but never recorded, and has repeated nothing", async () => {
  const [{ channel }] = servers;
  const when = ({ method, path }) => method === "POST" && path.endsWith(`/channels/${channel.id}/messages`);
  const hung = around.discord.inject({ kind: "hang-reply", when });
  const proposal = await dao.propose(alice.address, "In flight");
  await expect.poll(() => hung.hits).toBe(1);
  await (await holderOf(`post in ${channel.id}`)).kill();

  await dao.openVoting(proposal);
  await announced("In flight", ["Voting is open"]);
  for (const { channel } of servers) {
    expect(cardsIn(channel)).toHaveLength(stories.length + 2);
    for (const title of stories) expect(headlinesIn(channel, title)).toEqual(["Voting is open", "Passed"]);
  }
});
