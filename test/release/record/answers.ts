import { WALLETS } from "../support/cast.ts";
import { QUESTIONS } from "../support/questions.ts";
import type { Server } from "../support/servers.ts";
import { askApi, type World } from "../support/world.ts";
import { type Release, until } from "./release.ts";

/** What the release says to commands that change nothing. */
export async function recordReplies({ settle }: Release, servers: Record<string, Server>): Promise<World["replies"]> {
  const replies: World["replies"] = {};
  for (const { name, server, member, command, options } of QUESTIONS) {
    const { members, channel } = servers[server];
    replies[name] = (await members[member].command(channel, command, options)).text;
  }
  await settle();
  return replies;
}

/** What the release's API says of everything that it holds. */
export async function recordAnswers({ url }: Release): Promise<World["answers"]> {
  const answers: World["answers"] = [];
  async function record(path: string, body?: object) {
    const { status, answer } = await until(path, async () => {
      const reply = await askApi(url, path, body);
      return !JSON.stringify(reply.answer).includes('"loading":true') && reply;
    });
    answers.push({ path, body, status, answer });
    return answer;
  }

  const { alice, bob } = WALLETS;
  for (const { chainId, address } of (await record("/daos")).items) {
    const dao = `/daos/${chainId}:${address}`;
    for (const part of ["", "/treasury", "/delegates", "/stats", `/users/${alice.address}/votes`]) {
      await record(dao + part);
    }
    await record(`${dao}/proposals`, { proposer: bob.address, title: "Ask a question" });
    await record(`${dao}/proposals?state=active,queued`);
    const { nextCursor } = await record(`${dao}/proposals?limit=3`);
    if (nextCursor) await record(`${dao}/proposals?limit=3&cursor=${nextCursor}`);
    for (const { id } of (await record(`${dao}/proposals`)).items) {
      for (const part of ["", "/votes", "/votes.csv"]) await record(`${dao}/proposals/${id}${part}`);
      await record(`${dao}/proposals/${id}/vote`, { voter: bob.address, choice: "for", reason: "Why not." });
    }
    await record(`${dao}/proposals/404`);
  }
  await record(`/users/${alice.address}`);
  return answers;
}
