import Sqlite from "better-sqlite3";
import { openDatabase } from "../db/database.ts";
import type { Exchange } from "../sandbox/discord/rest.ts";
import { startRpcProxy } from "../test/support/rpc-proxy.ts";
import { type CrowdedDao, deployCrowdedDao, PROPOSER, VOTES_PER_BLOCK } from "./support/crowd.ts";
import { count, seconds } from "./support/figures.ts";
import { seedFollows } from "./support/follows.ts";
import { type Server, type Site, startSite } from "./support/gavel.ts";
import type { Bench, Row } from "./support/measure.ts";
import { startNode } from "./support/node.ts";

const DISCORD_PER_SECOND = 50;
/** For the command, and for discord.js to let each of its seconds run out. */
const LEEWAY = 1.1;
/** One member in this many earns the role. The fewer do, the less time Discord leaves for reading about the rest. */
const ONE_IN = 4;

/** Every member links a wallet with one token. Each earner also links one of the crowd's first, which vote. */
async function linkMembers({ database }: Site, dao: CrowdedDao, servers: Server[], size: number) {
  const earners = Math.ceil(size / ONE_IN);
  const wallets = Array.from({ length: size }, (_, at) =>
    (at % ONE_IN === 0 ? [earners + at, at / ONE_IN] : [earners + at]).map(dao.voterAt),
  );
  const crowded = servers.map((server) => ({
    ...server,
    members: wallets.map((_, at) => server.guild.createMember(`m${at}`)),
  }));
  const db = await openDatabase(database);
  await db
    .transaction(async (stores) => {
      for (const { guild, members } of crowded) {
        for (const [at, { id }] of members.entries()) {
          for (const wallet of wallets[at] ?? [])
            await stores.wallets.link({ guildId: guild.id, userId: id }, wallet, 0);
        }
      }
    })
    .finally(db.close);
  return crowded;
}

export async function measureRoles(bench: Bench): Promise<Row[]> {
  const perBlock = ONE_IN * VOTES_PER_BLOCK;
  const size = Math.ceil(bench.size(10_000) / perBlock) * perBlock;
  const earners = size / ONE_IN;
  await using cleanUp = new AsyncDisposableStack();
  const node = cleanUp.use(await startNode());
  const proxy = cleanUp.adopt(await startRpcProxy(node.url), (it) => it.close());
  const site = cleanUp.use(await startSite({ rateLimits: { global: DISCORD_PER_SECOND } }));
  const dao = await deployCrowdedDao(node.url, size + earners);
  const proposal = await dao.propose(PROPOSER, "The first");
  await dao.openVoting(proposal);
  for (let group = 0; group < earners / VOTES_PER_BLOCK; group++) await dao.voteInBlock(proposal.id, group);
  const servers = await seedFollows(site, { rpcUrl: node.url, dao, governors: Array(3).fill(dao.governor) });
  const [first, second, third] = await linkMembers(site, dao, servers, size);
  const gavel = await site.start({ RPC_URL: proxy.url });
  await gavel.audited();
  const stored = cleanUp.adopt(new Sqlite(site.database, { readonly: true }), (it) => void it.close());
  const isDue = stored.prepare("select 1 from role_checks where urgent in (0, 1, 2) and due_ms < ? limit 1");
  const requests: Exchange[] = [];
  site.discord.onRequest((exchange) => void (exchange.route.startsWith("/guilds") && requests.push(exchange)));

  /** Discord has to give the role to each earner, and to be asked about each member who has another from Gavel. */
  async function add(server: typeof first, name: string, rule: Record<string, string>, holders = 0): Promise<Row> {
    if (!server) throw new Error("A server is missing.");
    const { guild, channel, member, members } = server;
    const role = guild.createRole(name);
    requests.length = proxy.calls.length = 0;
    const began = performance.now();
    const { text } = await member.command(channel, "roles add", { role, ...rule });
    if (!text.includes("Gavel now gives")) throw new Error(`/roles add answered: ${text}`);
    await gavel.waitFor("every member was checked", () => !isDue.get(Date.now() + 60_000), 100);
    const took = performance.now() - began;
    const wrong = members.filter((one, at) => one.roles().includes(role.id) !== (at % ONE_IN === 0)).length;
    if (wrong > 0) throw new Error(`${wrong} members have the role for ${name}, or lack it, wrongly.`);

    const least = ((earners + holders) / DISCORD_PER_SECOND) * 1000;
    const throttled = requests.filter(({ status }) => status === 429).length;
    return {
      measure: `A role rule for ${name} over ${count(size)} linked members, of whom ${count(earners)} earn it`,
      target: `Limited only by Discord's ${DISCORD_PER_SECOND} requests a second, with batched reads`,
      result:
        `${count((size / took) * 1000)} members a second: ${seconds(took)}, where that limit takes ${seconds(least)}; ` +
        `${count(proxy.count())} RPC calls, ${count(proxy.count("eth_call"))} of them eth_call; ` +
        `${(requests.length / size).toFixed(2)} requests to Discord a member; ${throttled} answered 429`,
      holds: took <= least * LEEWAY && proxy.count() <= size / 10,
    };
  }

  return [
    await add(first, "holding", { requires: "holding", minimum: "2" }),
    await add(first, "voting power, as a second role,", { requires: "power", minimum: "2" }, earners),
    await add(second, "having voted", { requires: "voted" }),
    await add(third, "any token", { requires: "holding", token: dao.token, minimum: "2" }),
  ];
}
