import { expect, it, onTestFinished } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying } from "../support/channel.ts";
import { startTripCounter } from "../support/round-trips.ts";
import { stageIn, startSurroundings } from "../support/stage.ts";

const { address: alice } = localAccount(1);

it("goes from /dao add to the first card in 16 round trips to the node", async () => {
  const stage = stageIn(await startSurroundings({ POLL_INTERVAL_MS: "60000" }));
  const counter = await startTripCounter(stage.chain.url, 150);
  onTestFinished(() => stage.close().finally(counter[Symbol.dispose]));
  const allocations = [{ address: alice, amount: "600" }];
  const dao = await deployLocalDao(stage.chain.url, { name: "Prompt", membership: { kind: "token", allocations } });
  const mine = async (blocks) => {
    for (let mined = 0; mined < blocks; mined++) await dao.node.send("evm_mine", []);
  };
  await mine(150);
  const proposal = await dao.propose(alice, "Seeds");
  await dao.openVoting(proposal);
  await dao.vote(proposal, alice, "for");
  await mine(40);
  stage.env.RPC_URL = counter.url;
  await stage.start();

  const { trips } = await counter.count(async () => {
    const { channel } = await stage.server(dao.governor);
    await cardSaying(channel, "Seeds", "would succeed");
  });
  expect(trips).toBe(16);
});
