import { toQuantity } from "ethers";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { type LocalChain, localAccount, localProvider, startLocalChain } from "../../sandbox/local-chain.ts";
import type { Faults } from "../../test/support/rpc-proxy/faults.ts";
import { ALCHEMY_FREE, INFURA_FREE, PUBLICNODE, QUICKNODE_FREE } from "../../test/support/rpc-proxy/providers.ts";
import { startRpcProxy } from "../../test/support/rpc-proxy.ts";
import type { Settings } from "./check-following.ts";
import { checkNodes } from "./check-nodes.ts";

const ARBITRUM = 42161;
/** Code that logs once, with one topic, as it is deployed. */
const LOGS_ONCE = "0x600160006000a1";
const NO_FILTERS = { ...ALCHEMY_FREE, noFilters: true };
let chain: LocalChain;

beforeAll(async () => {
  chain = await startLocalChain({ chainId: ARBITRUM });
  const node = localProvider(chain.url, ARBITRUM);
  await node.send("hardhat_mine", [toQuantity(12_000)]);
  await node.send("eth_sendTransaction", [{ from: localAccount(0).address, data: LOGS_ONCE }]);
});
afterAll(() => chain.close());

/** The report on URLs of those kinds, whole and as its warnings. */
async function report(nodes: (Faults & { ws?: boolean })[], settings: Settings = {}) {
  const urls: string[] = [];
  for (const faults of nodes) {
    const proxy = await startRpcProxy(chain.url, faults);
    onTestFinished(proxy.close);
    urls.push(`${faults.ws ? proxy.wsUrl : proxy.url}/SECRETKEY`);
  }
  const lines = (await checkNodes(urls, [], settings)).map(({ level, topic, text }) => `${level} ${topic}: ${text}`);
  const text = lines.join("\n");
  expect(text).not.toMatch(/SECRETKEY|127\.0\.0\.1/);
  return { text, warnings: lines.filter((line) => !line.startsWith("ok")) };
}

describe("what the doctor finds of each provider", () => {
  it.each([
    [
      "Alchemy",
      ALCHEMY_FREE,
      "10 blocks at once. Has: filters, old logs, old state. Lacks: subscriptions.",
      "a filter",
    ],
    ["QuickNode", QUICKNODE_FREE, "5 blocks at once.", "a filter"],
    ["Infura", { ...INFURA_FREE, ws: true }, "10,000 blocks or more at once. Has: subscriptions, f", "a subscription"],
    [
      "PublicNode",
      PUBLICNODE,
      "100 blocks at once. Has: filters. Lacks: subscriptions, old logs, old state",
      "a filter",
    ],
    ["a node with no feed", { noFilters: true, noSubscriptions: true, ws: true }, "10,000", "ranges of blocks"],
  ])("%s", async (_, faults, abilities, way) => {
    const { text } = await report([faults]);
    expect(text).toContain(`It searches ${abilities}`);
    expect(text).toContain(`Arbitrum One is followed by ${way}, on RPC URL 1.`);
  });

  it("does not count a filter that is gone by the next request", async () => {
    const intercept = ({ method }) => (method === "eth_getFilterChanges" ? { message: "filter not found" } : undefined);
    expect((await report([{ intercept }])).text).toContain("followed by ranges of blocks");
  });

  it("catches a node that answers a wide range with no logs", async () => {
    const { warnings } = await report([{ emptyOver: 200 }]);
    expect(warnings).toEqual([expect.stringMatching(/searches 100 blocks.* wider range with no logs and no error/)]);
  });

  it("says when it had no log to check a node by", async () => {
    expect((await report([{ hiddenLogBlocks: 1 }])).text).toContain("no recent log to check its answers by");
  });

  it("warns where no URL has old logs", async () => {
    expect((await report([PUBLICNODE])).warnings).toEqual([expect.stringMatching(/No URL has the old logs.* Add one/)]);
  });

  it("gives each kind of work to the URL that can do it", async () => {
    const { text, warnings } = await report([PUBLICNODE, { ...ALCHEMY_FREE, ws: true }, { keptStates: 128 }]);
    expect(text).toContain("followed by a subscription, on RPC URL 2.");
    expect(text).toContain(
      "Blocks and calls: RPC URL 1. Wide ranges: RPC URL 3. Old logs: RPC URL 3. Old state: RPC URL 2.",
    );
    expect(warnings).toEqual([]);
  });
});

describe("what the doctor says of the cost", () => {
  it("prints a month beside the plans, and has no warning at the defaults", async () => {
    const { text, warnings } = await report([INFURA_FREE]);
    expect(text).toMatch(/about [\d,]+ a month for an idle DAO, and [\d,]+ for a busy one/);
    expect(text).toMatch(/Alchemy's free plan: \d\d% idle, \d\d% busy, of 30,000,000 units a month/);
    expect(text).toMatch(/Infura's free plan: \d\d% idle, \d\d% busy, of 3,000,000 credits a day/);
    expect(warnings).toEqual([]);
  });

  it("names Arbitrum by ranges of 10 blocks, with the way out", async () => {
    expect((await report([NO_FILTERS])).warnings).toContainEqual(
      expect.stringMatching(
        /Arbitrum One on Alchemy's free plan: \d{3}% idle.* over half\. Add a URL that offers filters/,
      ),
    );
  });

  it("blames a quick poll, and only on a plan that the URL could be on", async () => {
    expect((await report([INFURA_FREE], { POLL_INTERVAL_MS: 4000 })).warnings).toEqual([
      expect.stringMatching(/Infura's free plan.* over half\. Leave POLL_INTERVAL_MS out/),
    ]);
  });

  it.each([
    [{ POLL_INTERVAL_MS: 60_000 }, /A card can take 60 s .* lower POLL_INTERVAL_MS\.$/],
    [{ CONFIRMATIONS: 100 }, /A card can take 45 s .* lower CONFIRMATIONS\.$/],
    [{ RPC_DAILY_CALLS: 2400 }, /A card can take \d+ s .* raise RPC_DAILY_CALLS\.$/],
  ])("warns of slow cards with %o", async (settings, warning) => {
    expect((await report([INFURA_FREE], settings)).warnings).toContainEqual(expect.stringMatching(warning));
  });

  it("lets a subscription bring cards at once, however slow the poll", async () => {
    expect((await report([{ ws: true }], { POLL_INTERVAL_MS: 60_000 })).warnings).toEqual([]);
  });

  it("names a cap that is enough in place of one that is too low", async () => {
    const { text } = await report([INFURA_FREE], { RPC_DAILY_CALLS: 2400 });
    const enough = Number(/too low to keep up with Arbitrum One\. Raise it to (\d+)/.exec(text)?.[1]);
    expect(text).toContain("and 72,000 for a busy one");
    expect((await report([INFURA_FREE], { RPC_DAILY_CALLS: enough })).warnings).toEqual([]);
    expect((await report([INFURA_FREE], { RPC_DAILY_CALLS: enough - 1000 })).text).toContain("too low");
  });
});
