import type { Chain } from "../../chain/chain.ts";
import { connectChains } from "../../chain/connect.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { formatDuration, plural } from "../../governance/text/format.ts";
import { checkFollowing, type Node, type Settings } from "./check-following.ts";
import { type Finding, findingsOn } from "./finding.ts";
import { type Probe, probeNode, WIDEST_TRIED } from "./probe-node.ts";

/** Below this, a year of a fast chain's history takes more requests than a free key has. */
const FAIR_RANGE = 500;
const STALE_SECONDS = 600;
const ABILITIES = { subscription: "subscriptions", filter: "filters", oldLogs: "old logs", oldState: "old state" };

/** What came of trying one URL. `node` is absent if it is of no use, and `finding` then says why. */
interface Trial {
  finding: Finding;
  chainId?: number | undefined;
  node?: Node;
}

function describeProbe(probe: Probe, head: number): string {
  const { widestRange } = probe;
  const widest = head < WIDEST_TRIED ? "the whole chain" : `${plural(WIDEST_TRIED, "block")} or more`;
  const listed = (verb: string, has: boolean) => {
    const names = Object.entries(ABILITIES).flatMap(([key, name]) => (probe[key as keyof Probe] === has ? name : []));
    return names.length > 0 ? ` ${verb}: ${names.join(", ")}.` : "";
  };
  const range = Number.isFinite(widestRange) ? plural(widestRange, "block") : widest;
  return `It searches ${range} at once.${listed("Has", true)}${listed("Lacks", false)}`;
}

async function checkChain(chain: Chain, topic: string): Promise<Trial> {
  const { ok, warn, fail } = findingsOn(topic);
  const { name, explorerUrl } = describeChain(chain.id);
  const head = await chain.block("latest");
  if (!head) return { finding: fail(`${name}. The node has no blocks yet. Wait for it to sync, or use another.`) };
  const probe = await probeNode(chain, head.number);
  if (typeof probe === "string") {
    return { finding: fail(`${name}. It gives no logs: ${probe}. Use a provider or plan that allows eth_getLogs.`) };
  }

  const text = `${name}, at block ${head.number}. ${describeProbe(probe, head.number)}`;
  const age = Date.now() / 1000 - head.timestamp;
  // A local chain may rightly stand still.
  if (explorerUrl && age > STALE_SECONDS) {
    const remedy = "Use a node that is in sync, or set the clock.";
    return { finding: fail(`${text} That block is ${formatDuration(age, 1)} old. ${remedy}`) };
  }
  const node = { ...probe, label: topic };
  if (probe.hidesLogs) {
    const lie =
      "It answers a wider range with no logs and no error. Gavel checks for that, but prefer another provider.";
    return { node, finding: warn(`${text} ${lie}`) };
  }
  const unchecked = probe.hidesLogs === null ? " It had no recent log to check its answers by." : "";
  return { node, finding: ok(text + unchecked) };
}

/** Each URL by itself, since together one would cover for another. */
export async function tryNode(url: string, index: number): Promise<Trial> {
  const topic = `RPC URL ${index + 1}`;
  const chains = await connectChains([url]);
  const [chain] = chains.list();
  const unanswered = (problem: unknown) =>
    findingsOn(topic).fail(`It does not answer: ${problem}. Check the URL, its key and the provider's quota.`);
  try {
    if (!chain) return { finding: unanswered(chains.endpoints()[0]?.problem) };
    const { finding, node } = await checkChain(chain, topic);
    // Alone, each calls itself the first.
    return { finding: { ...finding, text: finding.text.replaceAll("RPC URL 1", topic) }, chainId: chain.id, node };
  } catch (error) {
    if (!isRpcFault(error)) throw error;
    return { finding: unanswered(chains.endpoints()[0]?.problem ?? "it gave no block"), chainId: chain?.id };
  } finally {
    chains.close();
  }
}

/** A narrow range is no matter where another URL of the chain reads the history. */
function withSlowHistory({ finding, node }: Trial, ofChain: Node[]): Finding {
  if (!node?.oldLogs || ofChain.some(({ oldLogs, widestRange }) => oldLogs && widestRange >= FAIR_RANGE))
    return finding;
  const slow = "History will load slowly, or be left out. Add a URL with wider ranges, or give from_block to /dao add.";
  return { ...finding, level: "warn", text: `${finding.text} ${slow}` };
}

/** Checks each URL, how each chain will be followed, and that every chain with a DAO has a URL. */
export async function checkNodes(urls: string[], chainsWithDaos: number[], settings: Settings): Promise<Finding[]> {
  const trials = await Promise.all(urls.map(tryNode));
  const nodesOf = (id?: number) => trials.flatMap(({ chainId, node }) => (node && chainId === id ? node : []));
  const served = new Set(trials.flatMap(({ chainId }) => chainId ?? []));
  const unserved = [...new Set(chainsWithDaos)].filter((id) => !served.has(id));
  const { ok, fail } = findingsOn("Chains");
  if (urls.length === 0 && unserved.length === 0)
    return [ok("RPC_URL is not set, so Gavel follows only Snapshot spaces.")];
  return [
    ...trials.map((trial) => withSlowHistory(trial, nodesOf(trial.chainId))),
    ...[...served].flatMap((id) => (nodesOf(id).length > 0 ? checkFollowing(id, nodesOf(id), settings) : [])),
    ...unserved.map((id) => fail(`A DAO is on ${describeChain(id).name}, and no URL leads there. Add one to RPC_URL.`)),
  ];
}
