import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn, headlinesIn, labelsOf, notesIn } from "../support/channel.ts";
import { nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const [alice, bob] = [1, 2].map((index) => localAccount(index).address);
let stage, dao, channel, member, usual;

beforeAll(async () => {
  stage = await startStage();
  usual = { ...stage.env };
  const allocations = [
    { address: alice, amount: "600" },
    { address: bob, amount: "400" },
  ];
  dao = await deployLocalDao(stage.chain.url, {
    name: "Sync",
    membership: { kind: "token", symbol: "GOV", allocations },
  });
  ({ channel, member } = await stage.server(dao.governor));
});
afterAll(() => stage.close());
beforeEach(() => {
  stage.rpc.faults = {};
});

const headlines = (title) => expect.poll(() => headlinesIn(channel, title));
const mine = async (blocks) => {
  for (let mined = 0; mined < blocks; mined++) await dao.node.send("evm_mine", []);
};

/** Waits until Gavel has asked for the head this many more times. */
async function polls(count) {
  const before = stage.rpc.count("eth_getBlockByNumber");
  await expect.poll(() => stage.rpc.count("eth_getBlockByNumber")).toBeGreaterThan(before + count);
}

async function restartWith(settings) {
  await stage.stop();
  Object.assign(stage.env, usual, { CONFIRMATIONS: "" }, settings);
  await stage.start();
}

/** Runs `undone`, and returns the way to replace its blocks with a longer branch made by `instead`. */
async function branch(undone) {
  const snapshot = await dao.node.send("evm_snapshot", []);
  await undone();
  return async (instead = async () => {}) => {
    const length = await dao.node.getBlockNumber();
    await dao.node.send("evm_revert", [snapshot]);
    await instead();
    await mine(Math.max(1, length + 1 - (await dao.node.getBlockNumber())));
  };
}

describe("a node that is behind itself", () => {
  it.each([
    ["the head", 0],
    ["a block below the head", 3],
  ])("still gets a proposal posted when it has no logs yet for %s", async (where, later) => {
    const { promise: held, resolve: release } = Promise.withResolvers();
    stage.rpc.faults = { hiddenLogBlocks: later + 1, intercept: () => held };
    await dao.propose(alice, `Hidden in ${where}`);
    await mine(later);
    release(undefined);
    await polls(3);
    expect(cardsIn(channel, `Hidden in ${where}`)).toEqual([]);
    stage.rpc.faults = {};
    await cardSaying(channel, `Hidden in ${where}`);
  });

  it("takes nothing back when its head goes backwards", async () => {
    await dao.propose(alice, "Seen once");
    await cardSaying(channel, "Seen once");
    stage.rpc.faults.lagBlocks = 2;
    await polls(5);
    expect(cardsIn(channel, "Seen once").map(({ edits }) => edits)).toEqual([0]);
  });
});

it("makes one call a poll while the chain is idle", async () => {
  async function callsInTenPolls() {
    stage.rpc.calls.length = 0;
    await polls(10);
    return new Set(stage.rpc.calls.map(({ method, params }) => `${method} ${params[0]}`));
  }
  stage.wait(3_600_000);
  // A round of the audit comes once in sixty polls, and may fall among any ten.
  await expect.poll(callsInTenPolls).toEqual(new Set(["eth_getBlockByNumber latest"]));
});

it("posts what was proposed during days of downtime in its present state, through a node that caps ranges", async () => {
  await stage.stop();
  const finished = await dao.propose(alice, "While we were away");
  await dao.openVoting(finished);
  await dao.vote(finished, alice, "for");
  await dao.node.send("hardhat_mine", ["0x1c20"]);
  await dao.closeVoting(finished);
  await dao.queue(finished);
  await dao.reachEta(finished);
  await dao.execute(finished);
  stage.rpc.faults = { maxBlocks: 500, overCap: { message: "computer says no" } };
  await stage.start();

  await headlines("While we were away").toEqual(["Passed", "Executed"]);
  expect(notesIn(channel, "While we were away")).toHaveLength(2);
  expect(cardsIn(channel, "While we were away")).toMatchObject([
    { edits: 0, text: expect.stringContaining("Executed") },
  ]);
});

it("makes one edit for a rush of votes within five seconds, and ends on the exact tally", async () => {
  const proposal = await dao.propose(alice, "A rush");
  await dao.openVoting(proposal);
  await headlines("A rush").toEqual(["Voting is open"]);
  await cardSaying(channel, "A rush", "Voting open\n");
  stage.wait(5000);
  await dao.vote(proposal, alice, "for");
  const { edits } = await cardSaying(channel, "A rush", "**For** 600 GOV");
  // Stretches the pause for a slow machine. A longer step would be noticed, and end it.
  stage.stepClock(-14_000);
  await dao.vote(proposal, bob, "against");
  await polls(5);
  expect(cardsIn(channel, "A rush")[0].edits).toBe(edits);
  stage.stepClock(14_000);
  stage.wait(5000);
  expect((await cardSaying(channel, "A rush", "**Against** 400 GOV")).edits).toBe(edits + 1);
});

describe("a reorg", () => {
  it("corrects the tally and the result that was posted", async () => {
    const proposal = await dao.propose(alice, "Changed outcome");
    await dao.openVoting(proposal);
    await headlines("Changed outcome").toEqual(["Voting is open"]);
    const replace = await branch(async () => {
      await dao.vote(proposal, alice, "for");
      await dao.closeVoting(proposal);
      await headlines("Changed outcome").toEqual(["Voting is open", "Passed"]);
    });

    await replace(() => dao.vote(proposal, bob, "against"));
    await headlines("Changed outcome").toEqual(["Voting is open", "Withdrawn"]);
    expect((await cardSaying(channel, "Changed outcome", "Voting open\n")).text).toMatch(
      /For\*\* 0 GOV.*Against\*\* 400 GOV/s,
    );
    await dao.closeVoting(proposal);
    await headlines("Changed outcome").toEqual(["Voting is open", "Defeated by more votes Against than For"]);
  });

  it("marks a dropped proposal's card, and its links do not pass to the proposal that gets its number", async () => {
    let link, id;
    const replace = await branch(async () => {
      const proposal = await dao.propose(alice, "Orphaned");
      await dao.openVoting(proposal);
      ({ link } = await member.click(await cardSaying(channel, "Orphaned", "Voting open\n"), "For"));
      id = proposal.id;
    });
    await replace(async () => dao.openVoting(await dao.propose(bob, "Usurper")));

    expect(labelsOf(await cardSaying(channel, `#${id} Orphaned`, "Dropped"))).toEqual([]);
    await cardSaying(channel, `#${id} Usurper`);
    expect((await nextStep(link, alice)).refusal).toContain("no longer on it");
    expect((await member.command(channel, "proposal", { proposal: `${id}` })).text).toContain("Usurper");
  });

  it("keeps the one card of a proposal that is dropped and then mined again", async () => {
    const replace = await branch(async () => {
      await dao.propose(alice, "Mined twice");
      await cardSaying(channel, "Mined twice");
    });
    await replace();
    await cardSaying(channel, "Mined twice", "Dropped");
    await dao.propose(alice, "Mined twice");
    await cardSaying(channel, "Mined twice", "Voting opens soon");
    expect(cardsIn(channel, "Mined twice")).toHaveLength(1);
  });

  it("stores no log of the old branch that comes with a head of the new one", async () => {
    const proposal = await dao.propose(alice, "Two backends");
    await dao.openVoting(proposal);
    await cardSaying(channel, "Two backends", "Voting open\n");
    await stage.stop();
    const replace = await branch(async () => {
      await dao.vote(proposal, alice, "for");
      stage.rpc.faults.staleLogs = await dao.node.send("eth_getLogs", [{ address: dao.governor }]);
    });
    await replace(() => dao.vote(proposal, bob, "against"));
    await stage.start();
    await polls(3);
    stage.rpc.faults = {};
    const votes = async () =>
      (await fetch(`${stage.url}/api/v1/daos/${dao.governor}/proposals/${proposal.id}/votes`)).text();
    await expect.poll(votes).toMatch(new RegExp(bob, "i"));
    expect(await votes()).not.toMatch(new RegExp(alice, "i"));
  });

  it("is noticed after a restart, however deep", async () => {
    const replace = await branch(async () => {
      await dao.propose(alice, "Deep down");
      await cardSaying(channel, "Deep down");
      for (let step = 0; step < 4; step++) await Promise.all([mine(100), polls(1)]);
      await polls(2);
      await stage.stop();
    });
    await replace();
    await stage.start();
    await cardSaying(channel, "Deep down", "Dropped");
  });
});

it("waits for CONFIRMATIONS blocks", async () => {
  await mine(4);
  await restartWith({ CONFIRMATIONS: "3" });
  await dao.propose(alice, "Confirmed thrice");
  await mine(2);
  await polls(4);
  expect(cardsIn(channel, "Confirmed thrice")).toEqual([]);
  await mine(1);
  await cardSaying(channel, "Confirmed thrice");
});

describe("a WebSocket URL", () => {
  it("wakes the poll on a new head", async () => {
    await restartWith({ RPC_URL: stage.rpc.wsUrl, POLL_INTERVAL_MS: "3600000" });
    await expect.poll(() => stage.rpc.count("eth_subscribe")).toBe(1);
    await expect.poll(async () => (await fetch(`${stage.url}/readyz`)).status).toBe(200);
    await dao.propose(alice, "Pushed");
    await cardSaying(channel, "Pushed");
  });

  it("misses nothing when the subscription goes silent", async () => {
    stage.rpc.faults.silentSubscription = true;
    await restartWith({ RPC_URL: stage.rpc.wsUrl });
    await polls(1);
    await dao.propose(alice, "Polled");
    await cardSaying(channel, "Polled");
  });
});
