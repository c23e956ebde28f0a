import { ZeroAddress } from "ethers";
import type { Chain } from "../../chain/chain.ts";
import { connectChains } from "../../chain/connect.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { toQuantity } from "../../chain/rpc/parse.ts";
import { formatDuration, plural } from "../../governance/format.ts";
import { type Finding, findingsOn } from "./finding.ts";

const RANGES = [10_000, 2000, 500, 100, 10, 1];
/** Below this, a year of a fast chain's history takes more requests than a free key has. */
const FAIR_RANGE = 500;
const STALE_SECONDS = 600;

/** The widest of `RANGES` that the node searches for logs, or why it will not search one block. */
async function widestRange(chain: Chain, head: number): Promise<number | string> {
  let problem = "";
  for (const blocks of new Set(RANGES.map((range) => Math.min(range, head + 1)))) {
    const filter = { address: ZeroAddress, fromBlock: toQuantity(head - blocks + 1), toBlock: toQuantity(head) };
    try {
      await chain.request("eth_getLogs", [filter]);
      return blocks;
    } catch (error) {
      if (!isRpcFault(error)) throw error;
      problem = error.message;
    }
  }
  return problem;
}

async function checkChain(chain: Chain, subject: string): Promise<Finding> {
  const { ok, warn, fail } = findingsOn(subject);
  const { name, explorerUrl } = describeChain(chain.id);
  const head = await chain.block("latest");
  if (!head) return fail(`${name}. The node has no blocks yet. Wait for it to sync, or use another.`);
  const range = await widestRange(chain, head.number);
  if (typeof range === "string") {
    return fail(`${name}. It gives no logs: ${range}. Use a provider or plan that allows eth_getLogs.`);
  }

  const whole = range > head.number;
  const text = `${name}, at block ${head.number}. It searches ${whole ? "the whole chain" : plural(range, "block")} at once.`;
  const age = Date.now() / 1000 - head.timestamp;
  // A local chain may rightly stand still.
  if (explorerUrl && age > STALE_SECONDS) {
    return fail(`${text} That block is ${formatDuration(age, 1)} old. Use a node that is in sync, or set the clock.`);
  }
  if (whole || range >= FAIR_RANGE) return ok(text);
  return warn(`${text} History will load slowly. Use another provider, or give from_block to /dao add.`);
}

/** Each URL by itself, since together one would cover for another. */
async function checkNode(url: string, index: number): Promise<{ finding: Finding; chainId: number | undefined }> {
  const subject = `RPC URL ${index + 1}`;
  const chains = await connectChains([url]);
  const [chain] = chains.list();
  const unanswered = (problem: unknown) =>
    findingsOn(subject).fail(`It does not answer: ${problem}. Check the URL, its key and the provider's quota.`);
  try {
    const finding = chain ? await checkChain(chain, subject) : unanswered(chains.endpoints()[0]?.problem);
    // Alone, each calls itself the first.
    return { finding: { ...finding, text: finding.text.replaceAll("RPC URL 1", subject) }, chainId: chain?.id };
  } catch (error) {
    if (!isRpcFault(error)) throw error;
    return { finding: unanswered(chains.endpoints()[0]?.problem ?? "it gave no block"), chainId: chain?.id };
  } finally {
    chains.close();
  }
}

/** Checks each URL, and that every chain with a DAO has one. */
export async function checkNodes(urls: string[], chainsWithDaos: number[]): Promise<Finding[]> {
  const nodes = await Promise.all(urls.map(checkNode));
  const unserved = [...new Set(chainsWithDaos)].filter((id) => !nodes.some(({ chainId }) => chainId === id));
  const { fail } = findingsOn("Chains");
  return [
    ...nodes.map(({ finding }) => finding),
    ...unserved.map((id) => fail(`A DAO is on ${describeChain(id).name}, and no URL leads there. Add one to RPC_URL.`)),
  ];
}
