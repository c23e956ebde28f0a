import { toBeHex } from "ethers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { cardSaying } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { CREATED_TOPIC, sharedCalldataLog } from "../support/hostile-abi.ts";
import { startStage } from "../support/stage.ts";

let stage;
beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());

/** A contract that answers as `governor` does. Sent any ETH, it logs its calldata as a `ProposalCreated`. */
function frontFor(governor) {
  const copyCalldata = "365f5f37";
  const jumpIfPaid = "34603157";
  const askGovernor = `5f5f365f73${governor.slice(2)}5afa`;
  const passAnswerOn = "3d5f5f3e602d573d5ffd5b3d5ff3";
  const log = `5b7f${CREATED_TOPIC.slice(2)}365fa1`;
  return `0x${copyCalldata}${jumpIfPaid}${askGovernor}${passAnswerOn}${log}`;
}

it("shows a proposal whose calldatas share one offset as a threat, and offers no way to run it", async () => {
  const dao = await deployGovernor(stage.chain.url, "oz5");
  const front = toBeHex(0xf407, 20);
  await dao.node.rpc("hardhat_setCode", front, frontFor(dao.address));
  await dao.node.mine(2);
  const { channel, member } = await stage.server(front);
  const proposal = await dao.propose();
  const { data } = sharedCalldataLog(300, 13 * 1024, { ...proposal, description: "Harmless" });
  await dao.node.send(dao.stranger, { to: front, data, value: 1n });

  const card = await cardSaying(channel, "Harmless", "Its actions cannot be read, so it could do anything");
  expect(card.text).not.toMatch(/would succeed|Nothing on chain/);
  const reply = await fetch(`${stage.url}/api/v1/daos/${front}/proposals/${proposal.id}`);
  expect((await reply.json()).actions).toMatchObject([{ unreadable: true, summary: { decoded: false } }]);

  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.closeVoting(proposal);
  await cardSaying(channel, "Harmless", "Passed");
  expect((await member.command(channel, "execute", { proposal: `${proposal.id}` })).text).toContain("cannot read what");
});
