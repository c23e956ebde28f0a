import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying } from "../support/channel.ts";
import { newWallet } from "../support/new-wallet.ts";
import { tablesMentioning } from "../support/rows.ts";
import { linkWallet, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const DAY_MS = 86_400_000;
const ABOUT_A_MEMBER = [
  "challenges",
  "direct_messages",
  "drafts",
  "links",
  "role_checks",
  "role_grants",
  "subscribers",
  "wallets",
];
let stage, dao, wallets, proposal;

beforeAll(async () => {
  stage = await startStage();
  wallets = await Promise.all(Array.from({ length: 7 }, () => newWallet(stage)));
  const allocations = wallets.map(({ address }) => ({ address, amount: "100" }));
  dao = await deployLocalDao(stage.chain.url, {
    name: "Orchard",
    membership: { kind: "token", symbol: "SEED", allocations },
  });
  proposal = await dao.propose(wallets.pop().address, "# The question");
  await dao.openVoting(proposal);
});
afterEach(() => {
  stage.rpc.faults = {};
  stage.discord.clearFaults();
});
afterAll(() => stage.close());

const mentions = (text) => tablesMentioning(stage, text);
const isRoleChange = ({ route }) => route.endsWith("/members/:user/roles/:role");

/** A member of a new server, who has a role there and has used everything that keeps a row about them. */
async function busyMember({ sameUserAs, wallet = wallets.pop() } = {}) {
  const { guild, channel, moderator } = await stage.server(dao.governor);
  const role = guild.createRole("Holder");
  await moderator.command(channel, "roles add", { role, requires: "holding" });
  const member = guild.createMember("leaver", { sameUserAs });
  await linkWallet(member, channel, wallet);
  await member.command(channel, "remind");
  const { link } = await member.click(await cardSaying(channel, "The question", "Voting open\n"), "For");
  await nextStep(link, wallet.address);
  await member.submit(await member.command(channel, "propose signal"), { title: "My idea" });
  await expect.poll(() => member.roles()).toEqual([role.id]);
  expect(await mentions(member.id)).toEqual(ABOUT_A_MEMBER);
  const forget = async () => (await member.command(channel, "forget")).text;
  return { guild, channel, role, member, wallet, link, forget };
}

it("removes the roles and every row about the member, in every server, with the chain down, and nobody else's", async () => {
  const bystander = await busyMember();
  const { member, wallet, link, forget } = await busyMember();
  const twin = await busyMember({ sameUserAs: member, wallet });
  expect(await mentions(wallet.address)).toEqual(["challenges", "direct_messages", "sendings", "wallets"]);
  stage.rpc.faults = { down: true };

  expect(await forget()).toContain("deleted all that it kept about you: 2 linked wallets");
  expect([member.roles(), twin.member.roles()]).toEqual([[], []]);
  expect((await nextStep(link, wallet.address)).refusal).toContain("expired");
  expect([await mentions(member.id), await mentions(wallet.address)]).toEqual([[], []]);
  expect(await mentions(bystander.member.id)).toEqual(ABOUT_A_MEMBER);
  expect(bystander.member.roles()).toEqual([bystander.role.id]);
  expect(await forget()).toContain("You had no wallet linked.");
});

it("keeps only which role to take back while Discord fails, says so, and finishes after a restart", async () => {
  const { member, role, wallet, forget } = await busyMember();
  stage.discord.inject({ kind: "error-before", rate: 1, when: isRoleChange });
  expect(await forget()).toContain("has not yet let it take back a role");
  expect([await mentions(member.id), await mentions(wallet.address)]).toEqual([["role_checks", "role_grants"], []]);
  await stage.stop();
  expect(member.roles()).toEqual([role.id]);

  stage.discord.clearFaults();
  await stage.start();
  await expect.poll(() => mentions(member.id)).toEqual([]);
  expect(member.roles()).toEqual([]);
  expect(stage.logged.filter((line) => line.includes(member.id))).toEqual([]);
});

it("takes back a role that was being given at that very moment", async () => {
  const { member, channel, role, forget } = await busyMember();
  member.removeRole(role);
  const { promise: held, resolve: release } = Promise.withResolvers();
  let asked = false;
  stage.rpc.faults = {
    async intercept({ method, params }) {
      // /me itself reads the latest block, and a check of roles a numbered one.
      if (method !== "eth_call" || params[1] === "latest") return;
      asked = true;
      await held;
    },
  };
  await member.command(channel, "me");
  await expect.poll(() => asked).toBe(true);
  const reply = forget();
  await expect.poll(() => mentions(member.id)).toEqual(["role_checks", "role_grants"]);
  release();
  await reply;
  await expect.poll(() => mentions(member.id)).toEqual([]);
  const changes = stage.discord.requests.filter((request) => isRoleChange(request) && request.path.includes(member.id));
  expect(changes.map(({ method }) => method)).toEqual(["PUT", "PUT", "DELETE"]);
});

it("lets go after 30 days of a role that Gavel may not take, and leaves only what the chain shows anyone", async () => {
  const { member, role, wallet, forget } = await busyMember();
  await dao.vote(proposal, wallet.address, "for");
  await expect.poll(() => member.dm().messages()).toHaveLength(1);
  role.edit({ position: 15 });
  expect(await forget()).toContain("30 days");
  stage.wait(31 * DAY_MS);
  await expect.poll(() => mentions(member.id)).toEqual([]);
  expect(await mentions(wallet.address)).toEqual(["votes"]);
});

it("deletes every row of a server 30 days after it removed Gavel", async () => {
  const { guild, member } = await busyMember();
  guild.removeBot();
  await expect.poll(() => mentions(guild.id)).toContain("departures");
  await stage.stop();
  stage.wait(31 * DAY_MS);
  await stage.start();
  await expect.poll(() => mentions(guild.id)).toEqual([]);
  expect(await mentions(member.id)).toEqual([]);
});
