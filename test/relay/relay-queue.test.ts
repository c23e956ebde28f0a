import { parseEther, Transaction, toQuantity } from "ethers";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { cardSaying, notesIn } from "../support/channel.ts";
import { deployGovernor, TREASURY_WEI, walletOf } from "../support/governors.ts";
import { actFree, openProposal, outcomeOf, RELAYER, reconfigure, sentBy, signFree } from "../support/relay.ts";
import { MINUTE, relayProbes, useTheKey } from "../support/relay-probes.ts";
import { failUpdates } from "../support/rows.ts";
import { ask, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage, dao, node, server, alice, bob, sql, paramsOf, lastJob, settled, broadcasts, logged, minutesPass;

const sent = (tag) => sentBy(node, RELAYER.address, tag);
const automine = (on) => node.rpc("evm_setAutomine", on);
const mining = (read) => () => node.mine().then(read);
const failing = (method, failure) => (call) => (call.method === method ? failure : undefined);
const noDryRun = ({ params }) => (params[0]?.gas ? { message: "missing trie node" } : undefined);

/** Signs a vote on a new proposal, runs `before`, hands the vote in, and waits until Gavel has tried to send it. */
async function handIn(before = async () => {}) {
  const { proposal, linkFor } = await openProposal(dao, server);
  const link = await linkFor("against");
  const attempt = await signFree(link, alice);
  await before();
  expect((await ask(link, "progress", attempt)).state).toBe("waiting");
  await expect.poll(() => broadcasts().length).toBeGreaterThan(0);
  return { proposal, link, attempt, outcome: () => outcomeOf(link, attempt) };
}

const inPool = () => expect.poll(async () => (await sent("pending")) - (await sent())).toBeGreaterThan(0);

beforeAll(async () => {
  stage = await startStage();
  dao = await deployGovernor(stage.chain.url, "oz5");
  ({ sql, paramsOf, lastJob, settled, broadcasts, logged, minutesPass } = relayProbes(stage));
  ({ node } = dao);
  [alice, bob] = dao.voters.map(walletOf);
  await node.rpc("hardhat_setBalance", RELAYER.address, toQuantity(parseEther("1")));
  const listed = { RELAY_DAOS: dao.address, AUTO_EXECUTE_DAOS: dao.address };
  await reconfigure(stage, { RELAYER_PRIVATE_KEY: RELAYER.privateKey, ...listed });
  server = await stage.server(dao.address);
});

afterEach(async () => {
  stage.rpc.faults = {};
  await automine(true);
  await settled();
  stage.rpc.calls.length = 0;
});

afterAll(() => stage.close());

describe("the relayer's queue", () => {
  it("records a transaction before it sends it, and sends those same bytes after a restart", async () => {
    const recorded = [];
    const { outcome } = await handIn(() => {
      stage.rpc.faults.intercept = async ({ method, params }) => {
        if (method !== "eth_sendRawTransaction") return;
        recorded.push((await lastJob()).body.includes(params[0]));
        return "cut";
      };
    });
    await stage.stop();
    stage.rpc.faults = {};
    await stage.start();
    expect(await outcome()).toMatchObject({ state: "confirmed" });
    expect(new Set(recorded)).toEqual(new Set([true]));
    expect(new Set(broadcasts().map(({ hash }) => hash)).size).toBe(1);
  });

  it("pays once when the node's reply is lost", async () => {
    const before = await sent();
    const { outcome } = await handIn(() => {
      stage.rpc.faults.intercept = failing("eth_sendRawTransaction", "lost-reply");
    });
    expect(await outcome()).toMatchObject({ state: "confirmed" });
    await settled();
    expect(await sent()).toBe(before + 1);
  });

  it("asks the node nothing of its own once its work is done", async () => {
    await (await handIn()).outcome();
    await settled();
    // The relayer has a round for each of the follower's polls.
    const quietFor = async (polls) => {
      stage.rpc.calls.length = 0;
      await expect.poll(() => stage.rpc.count()).toBeGreaterThan(polls);
      return stage.rpc.calls.filter(({ method, params }) => method !== "eth_getBlockByNumber" || params[0] !== "latest")
        .length;
    };
    await expect.poll(() => quietFor(4)).toBe(0);
  });

  it("replaces a stuck transaction at a higher fee with the same nonce", async () => {
    const { outcome, link } = await handIn(() => automine(false));
    await inPool();
    expect((await nextStep(link, alice.address, { paid: true })).message).toContain("is on its way");
    stage.wait(MINUTE);
    await expect.poll(() => broadcasts().length).toBe(2);
    const [first, second] = broadcasts();
    expect(second).toMatchObject({ nonce: first.nonce, data: first.data });
    expect(second.maxFeePerGas).toBeGreaterThan((first.maxFeePerGas * 11n) / 10n);
    await expect.poll(() => node.rpc("eth_getTransactionByHash", second.hash)).not.toBeNull();
    await node.mine();
    expect(await outcome()).toMatchObject({ state: "confirmed" });
    expect((await node.rpc("eth_getTransactionReceipt", second.hash)).status).toBe("0x1");
  });

  it("keeps a vote through a node's hiccup, whether it is queued or stuck", async () => {
    const handing = handIn(() => automine(false).then(() => (stage.rpc.faults.intercept = noDryRun)));
    await expect.poll(() => logged("would not dry-run")).toBeGreaterThan(0);
    stage.rpc.faults = {};
    stage.wait(MINUTE / 2);
    const { outcome } = await handing;
    await inPool();
    stage.rpc.faults.intercept = noDryRun;
    stage.wait(MINUTE);
    await expect.poll(() => broadcasts()[1]?.data).toBe(broadcasts()[0].data);
    await automine(true);
    await node.mine();
    expect(await outcome()).toMatchObject({ state: "confirmed" });
  });

  it("gives a vote up when the node will not dry-run it five times in a row", async () => {
    const link = await (await openProposal(dao, server)).linkFor("against");
    stage.rpc.faults.intercept = noDryRun;
    const attempt = await signFree(link, alice);
    await ask(link, "progress", attempt);
    await minutesPass(async () => (await lastJob()).state === "dropped");
    expect((await outcomeOf(link, attempt)).message).toContain("The network would not run it");
    expect(paramsOf("eth_call").filter(([call]) => call.gas)).toHaveLength(5);
  });

  it("offers the paid vote once a free one has been held up for ten minutes", async () => {
    const { outcome, link, attempt } = await handIn(() => automine(false));
    stage.wait(10 * MINUTE);
    expect((await outcome()).message).toContain("held up. It may still go through");
    expect(await nextStep(link, alice.address)).toMatchObject({ kind: "transaction" });
    await expect.poll(mining(() => ask(link, "progress", attempt))).toMatchObject({ state: "confirmed" });
  });

  it("spends a blank, not a failing vote, on a stuck nonce whose voter has since voted by themselves", async () => {
    const { proposal } = await handIn(() => automine(false));
    await inPool();
    await node.rpc("hardhat_dropTransaction", broadcasts()[0].hash);
    await automine(true);
    await dao.vote(proposal, alice.address, "against");
    stage.wait(MINUTE);
    await settled();
    expect(broadcasts().at(-1)).toMatchObject({ nonce: broadcasts()[0].nonce, to: RELAYER.address, data: "0x" });
  });

  it("gives up a transaction that the node keeps refusing, goes on, and pays for that voter no second time", async () => {
    const { outcome, link } = await handIn(() => {
      stage.rpc.faults.intercept = ({ method, params }) =>
        method === "eth_sendRawTransaction" && Transaction.from(params[0]).data !== "0x"
          ? { message: "exceeds block gas limit" }
          : undefined;
    });
    await minutesPass(async () => (await lastJob()).state === "mined");
    stage.rpc.faults = {};
    expect((await outcome()).message).toContain("The network would not take Gavel's transaction");
    expect((await nextStep(link, alice.address)).note).toContain("has had its one free vote on this proposal");
    expect(await actFree(link, bob)).toMatchObject({ state: "confirmed" });
  });

  it("takes another nonce when something else has used its own", async () => {
    const { proposal } = await handIn(() => automine(false));
    await inPool();
    await useTheKey(dao, broadcasts()[0].nonce);
    await node.mine();
    await automine(true);
    await minutesPass(() => logged("Something else has used the relayer's key") > 0);
    await expect.poll(async () => (await dao.tally(proposal)).against).toBe(dao.weights[0]);
  });

  it("fills a nonce that was left empty below its own, though the database fails part-way", async () => {
    let foreign;
    const { proposal } = await handIn(async () => {
      await automine(false);
      foreign = await useTheKey(dao, await sent());
    });
    await expect.poll(() => node.rpc("eth_getTransactionByHash", broadcasts()[0].hash)).not.toBeNull();
    await node.rpc("hardhat_dropTransaction", foreign);
    const mend = await failUpdates(stage, "relay_jobs", "disk is full");
    await minutesPass(async () => logged("disk is full") > 0 && (await lastJob()).subject.startsWith("filler"));
    await mend();
    await expect.poll(mining(() => dao.tally(proposal))).toMatchObject({ against: dao.weights[0] });
    expect(broadcasts()[1]).toMatchObject({ nonce: broadcasts()[0].nonce - 1, data: "0x" });
  });

  it("tells the member to try again when the key is changed under their vote", async () => {
    const { outcome, link } = await handIn(() => {
      stage.rpc.faults.intercept = failing("eth_sendRawTransaction", { message: "txpool is full" });
    });
    await reconfigure(stage, { RELAYER_PRIVATE_KEY: walletOf(dao.deployer).privateKey });
    stage.rpc.faults = {};
    expect((await outcome()).message).toContain("paying account was changed");
    expect(await actFree(link, alice)).toMatchObject({ state: "confirmed" });
    await settled();
    await reconfigure(stage, { RELAYER_PRIVATE_KEY: RELAYER.privateKey });
  });

  it("sends a vote again that a reorg has undone, and not one whose block a lagging node lacks", async () => {
    let snapshot;
    const { proposal, outcome } = await handIn(async () => (snapshot = await node.rpc("evm_snapshot")));
    await outcome();
    await settled();
    stage.rpc.faults.lagBlocks = 1;
    await reconfigure(stage, {});
    const minedIn = Number((await lastJob()).block_number);
    stage.rpc.calls.length = 0;
    const asked = () => paramsOf("eth_getBlockByNumber").filter(([tag]) => Number(tag) === minedIn);
    await expect.poll(() => asked().length).toBeGreaterThan(1);
    expect([(await lastJob()).state, logged("A reorg undid")]).toEqual(["mined", 0]);
    await node.mine(3);
    const before = await sent();
    stage.rpc.faults.down = true;
    await node.rpc("evm_revert", snapshot);
    await node.mine(6);
    expect((await dao.tally(proposal)).against).toBe(0n);
    stage.rpc.faults = {};
    await expect.poll(async () => (await dao.tally(proposal)).against).toBe(dao.weights[0]);
    expect(await sent()).toBe(before);
  });
});

describe("automatic execution", () => {
  async function pass(options) {
    const opened = await openProposal(dao, server, options);
    await dao.vote(opened.proposal, dao.voters[0], "for");
    await dao.closeVoting(opened.proposal);
    return opened;
  }
  const complaints = (title) => notesIn(server.channel, title).filter(({ content }) => content.includes("could not"));

  it("spends nothing on what would revert, says why once, and executes when it can", async () => {
    const actions = [{ target: dao.payee, value: 2n * TREASURY_WEI, signature: "", calldata: "0x" }];
    const { proposal, title } = await pass({ actions });
    await cardSaying(server.channel, title, "Queued");
    await dao.reachEta(proposal);
    await minutesPass(() => logged("Cannot carry a proposal out yet") >= 3 && complaints(title).length > 0);
    expect(complaints(title).map(({ content }) => content)).toEqual([
      expect.stringMatching(/could not automatically execute.*\n> .*(treasury|enough)/),
    ]);
    expect(broadcasts()).toHaveLength(1);

    await node.rpc("hardhat_setBalance", dao.treasury, toQuantity(3n * TREASURY_WEI));
    await minutesPass(async () => (await node.balance(dao.payee)) === 2n * TREASURY_WEI);
  });

  it.each(["eth_estimateGas", "eth_sendRawTransaction"])(
    "says nothing if somebody else executes just before its %s",
    async (method) => {
      const { proposal, title } = await pass();
      await cardSaying(server.channel, title, "Queued");
      await settled();
      const before = await sent();
      let first;
      stage.rpc.faults.intercept = async (call) => {
        if (call.method !== method) return;
        first ??= dao.execute(proposal);
        await first;
      };
      await dao.reachEta(proposal);
      await cardSaying(server.channel, title, "Executed");
      expect(first).toBeDefined();
      await settled();
      await reconfigure(stage, {});
      expect(complaints(title)).toEqual([]);
      expect(await sent()).toBe(before + (method === "eth_estimateGas" ? 0 : 1));
    },
  );

  it("takes no step twice, and says nothing, while a lagging node still shows it as open", async () => {
    stage.rpc.faults.intercept = ({ method }) =>
      broadcasts().length > 0 && !/Transaction/.test(method) ? "lagging" : undefined;
    const { title } = await pass();
    await expect.poll(async () => broadcasts().length > 0 && (await lastJob()).state).toBe("mined");
    const tries = new Set();
    await minutesPass(async () => tries.add((await sql("select max(due_ms) as at from auto_steps"))[0].at).size > 2);
    stage.rpc.faults = {};
    await cardSaying(server.channel, title, "Queued");
    expect([complaints(title), broadcasts().length]).toEqual([[], 1]);
  });

  it("leaves alone a DAO that is not listed, and a proposal that has lain for a month", async () => {
    const listed = stage.env.AUTO_EXECUTE_DAOS;
    await reconfigure(stage, { AUTO_EXECUTE_DAOS: dao.stranger });
    const old = await pass();
    await cardSaying(server.channel, old.title, "Passed");
    const closedBy = (await node.head()).timestamp;
    await node.reachTime(closedBy + 90 * 86_400);
    const fresh = await pass();
    await cardSaying(server.channel, fresh.title, "Passed");
    expect(broadcasts()).toEqual([]);
    // As the audit does. On a block clock, that must not move the day on which its vote closed.
    const passed = () => sql("select status, stale from proposals where state = 'succeeded' order by block_number");
    await sql("update proposals set stale = 'live' where state = 'succeeded'");
    await expect.poll(async () => (await passed()).some(({ stale }) => stale)).toBe(false);
    expect(JSON.parse((await passed()).at(-2).status).closesAt).toBeLessThanOrEqual(closedBy);

    await reconfigure(stage, { AUTO_EXECUTE_DAOS: listed });
    await cardSaying(server.channel, fresh.title, "Queued");
    expect((await dao.contracts.governor.read("state", old.proposal.id))[0]).toBe(4n);
  });
});
