import { afterAll, beforeAll, expect, it } from "vitest";
import { cardSaying } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { startStage } from "../support/stage.ts";

const DAY = 86_400_000;
let stage, dao, api, proposal, server;

beforeAll(async () => {
  stage = await startStage();
  dao = await deployGovernor(stage.chain.url, "oz5");
  server = await stage.server(dao.address);
  proposal = await dao.propose();
  await dao.openVoting(proposal);
  await cardSaying(server.channel, "Proposal 1", "Voting open");
  api = `${stage.url}/api/v1/daos/${dao.address}`;
});
afterAll(() => stage.close());

/** A request as a reverse proxy on this machine passes it on. */
function from(address, url, body) {
  const headers = { "content-type": "application/json", "x-forwarded-for": address };
  return fetch(url, { headers, ...(body && { method: "POST", body: JSON.stringify(body) }) });
}

const propose = (address) => from(address, `${api}/proposals`, { proposer: dao.stranger, title: "Again" });
const voteLink = (address) => from(address, `${api}/proposals/${proposal.id}/vote-link`, { choice: "for" });
const nextStep = (address, link) => from(address, `${link}/next`, { account: dao.voters[0], chainId: 31337 });

/** Uses up a share, within the limit on POSTs. */
async function exhaust(addressOf) {
  for (let count = 0; count < 50; count++) await propose(addressOf(count));
  expect((await (await propose(addressOf(50))).json()).error.message).toContain("in a few minutes");
}

it("serves other visitors and members after one address has used up its share, and that one later", async () => {
  const { url } = await (await voteLink("198.51.100.1")).json();
  const { link } = await server.member.click(await cardSaying(server.channel, "Proposal 1"), "For");
  // What stands before the proxy's own entry is the visitor's to forge.
  await exhaust((count) => `10.9.8.${count}, 192.0.2.1`);
  expect((await nextStep("192.0.2.1", url)).status).toBe(429);
  expect((await nextStep("192.0.2.1", link)).status).toBe(200);
  expect((await nextStep("198.51.100.1", url)).status).toBe(200);

  expect((await (await from("192.0.2.1", api)).json()).rules).toBeNull();
  expect((await (await from("198.51.100.1", api)).json()).rules).not.toBeNull();

  stage.stepClock(-DAY);
  stage.wait(60_000);
  expect((await voteLink("192.0.2.1")).status).toBe(200);
});

it("reads a DAO's rules again when they are stale, though the clock was set back", async () => {
  const readAt = async () => (await (await fetch(api)).json()).rules.readAt;
  const first = await readAt();
  stage.stepClock(-DAY);
  stage.wait(16 * 60_000);
  expect(await readAt()).not.toBe(first);
});

it("believes no address from a proxy that it does not trust", async () => {
  await stage.stop();
  stage.env.TRUST_PROXY = "10.0.0.0/8";
  await stage.start();
  await exhaust((count) => `192.0.2.${count}`);
});
