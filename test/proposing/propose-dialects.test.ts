import { hexlify, parseEther, toUtf8Bytes } from "ethers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { cardSaying } from "../support/channel.ts";
import { deployGovernor, l1BlockNumber, VARIANTS } from "../support/governors.ts";
import { lastCreated, preview, saidAtOnce, someone } from "../support/proposing.ts";
import { carryOut, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage;
beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());

async function follow(variant) {
  stage.rpc.faults = variant === "arbitrum" ? { l1BlockNumber } : {};
  const dao = await deployGovernor(stage.chain.url, variant);
  const server = await stage.server(dao.address);

  async function submit({ link, text }, from = dao.voters[0]) {
    expect(link, text).toBeDefined();
    expect(await carryOut(link, from, stage.chain.url)).toMatchObject({ state: "confirmed" });
    const created = await lastCreated(dao.node.rpc, dao.address, dao.contracts.governor.abi);
    const [id, proposer, targets, values, , calldatas, voteStart, voteEnd, description] = created;
    const actions = targets.map((target, at) => ({
      target,
      value: values[at],
      signature: "",
      calldata: calldatas[at],
    }));
    return { id, proposer, actions, voteStart, voteEnd, description: hexlify(toUtf8Bytes(description)) };
  }

  async function enact(proposal) {
    await dao.openVoting(proposal);
    await dao.vote(proposal, dao.voters[0], "for");
    await dao.closeVoting(proposal);
    if (dao.timelock) {
      await dao.queue(proposal);
      await dao.reachEta(proposal);
    }
    await dao.execute(proposal);
  }

  return { ...server, dao, submit, enact, leave: () => server.moderator.command(server.channel, "dao remove") };
}

// A proposal on Nouns Builder is made in `test/forks/builder.test.ts`.
const WITH_STOCK_EVENT = VARIANTS.filter((variant) => variant !== "builder");

it.each(WITH_STOCK_EVENT)("proposes a payment that is then made, on %s", async (variant) => {
  const server = await follow(variant);
  const { dao } = server;
  const options = { to: someone(), amount: "0.25" };
  const reply = await preview(server, "transfer", options, "Pay the gardener");
  expect((await nextStep(reply.link, dao.stranger)).refusal).toMatch(
    variant === "optimism" ? /Only the DAO's manager/ : /This account has 0 .* threshold for proposing/,
  );
  const proposal = await server.submit(reply);
  await cardSaying(server.channel, "Pay the gardener", "Send 0.25 ETH");
  expect((await preview(server, "transfer", options, "Pay the gardener")).text).toContain("This is a duplicate");
  expect(await saidAtOnce(server, "signal", { quorum: "90" })).toContain("cannot give one proposal its own quorum");
  expect((await preview(server, "signal")).text).toContain("would succeed");
  await server.enact(proposal);
  expect(await dao.node.balance(options.to)).toBe(parseEther("0.25"));
  await server.leave();
});

it.each([
  ["oz5", "voting-period", "200 blocks", "votingPeriod", 200n],
  ["oz4", "voting-delay", "2 hours", "votingDelay", 7200n],
])("changes a setting with the function that %s has for it", async (variant, name, value, view, expected) => {
  const server = await follow(variant);
  await server.enact(await server.submit(await preview(server, "setting", { name, value })));
  expect((await server.dao.contracts.governor.read(view))[0]).toBe(expected);
  await server.leave();
});

it("changes a setting on Bravo's kind, once the treasury is the governor's admin", async () => {
  const server = await follow("nouns");
  const { node, deployer, treasury, contracts } = server.dao;
  const propose = (name, value) => preview(server, "setting", { name, value });
  expect((await propose("threshold", "2.5%")).text).toContain("would fail");

  await contracts.governor.send(deployer, "_setPendingAdmin", treasury);
  await node.actAs(treasury, contracts.governor, "_acceptAdmin");
  expect((await propose("voting-delay", "20 blocks")).text).toMatch(
    /voting delay from 10 blocks .* to 20 blocks.*would succeed/s,
  );
  await server.enact(await server.submit(await propose("threshold", "2.5%")));
  expect((await contracts.governor.read("proposalThresholdBPS"))[0]).toBe(250n);
  await server.leave();
});

it.each(["nouns", "agora2"])("does not offer to set a quorum that no one share decides, on %s", async (variant) => {
  const server = await follow(variant);
  expect(await saidAtOnce(server, "setting", { name: "quorum", value: "10%" })).toContain("finds no way to change");
  await server.leave();
});

it("knows what Alpha cannot change or hold, and takes a finished proposal again", async () => {
  const server = await follow("alpha");
  const { dao } = server;
  const fixed = await saidAtOnce(server, "setting", { name: "voting-period", value: "3 days" });
  expect(fixed).toContain("finds no way to change this DAO's voting period");
  expect(fixed).not.toContain("Edit");
  const list = await server.member.command(server.channel, "propose member", { action: "add", accounts: someone() });
  expect(list.text).toContain("knows no member list");
  const file = { name: "many.csv", data: Array.from({ length: 11 }, () => `${someone()},0.1`).join("\n") };
  expect((await preview(server, "transfer", { file })).text).toContain("the DAO allows 10 actions");

  const again = () => preview(server, "setting", { name: "timelock-delay", value: "3 days" }, "Wait longer");
  const first = await server.submit(await again());
  const busy = await nextStep((await preview(server, "signal")).link, dao.voters[0]);
  expect(busy.refusal).toContain("already has an open proposal");
  await server.enact(first);
  expect((await dao.contracts.timelock.read("delay"))[0]).toBe(259_200n);
  await cardSaying(server.channel, "Wait longer", "Executed");
  expect((await server.submit(await again())).id).toBe(first.id + 1n);
});
