import { readSpacePower } from "../../bot/sources/snapshot/fix-power.ts";
import type { SnapshotOptions } from "../../bot/sources/snapshot/hub/hub.ts";
import { openHub } from "../../bot/sources/snapshot/hub/hub.ts";
import { shareReads } from "../../bot/sources/snapshot/hub/shared-reads.ts";
import type { Chain, Chains } from "../../chain/chain.ts";
import { unlessDeclined } from "../../chain/errors.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { type Flows, flowsIn, transfersOf, weighByFlows } from "../../chain/weights/flows.ts";
import { readWeights } from "../../chain/weights/read-weights.ts";
import { settledBlock } from "../../chain/weights/settled-block.ts";
import type { Address } from "../../governance/hex.ts";
import { inParts } from "../../governance/in-parts.ts";
import type { Weight, WeightBy } from "../../governance/polls/weight.ts";
import { Refusal } from "../../governance/refusal.ts";

/** As many as share one request to the hub. */
const VOTERS_AT_ONCE = 5;

async function weighByLogs(chain: Chain, weight: WeightBy<"holding">, accounts: Address[]) {
  const flows: Flows = new Map();
  let block = weight.block;
  // The chain goes on while a long history is read.
  for (let pass = 0; pass < 2; pass++) {
    const to = await settledBlock(chain, block);
    for await (const page of chain.logs({ ...transfersOf(weight), from: block + 1, to, knownAt: weight.block })) {
      if (!flowsIn(weight, page.logs, flows)) return null;
      block = page.to;
    }
  }
  return weighByFlows(chain, weight, { block, flows }, accounts);
}

async function weighInSpace(options: SnapshotOptions, weight: WeightBy<"space">, accounts: Address[]) {
  const uptime = () => performance.now();
  const read = shareReads(openHub({ now: Date.now, uptime }, options, new AbortController().signal), uptime);
  const weights = new Map<Address, bigint>();
  for (const part of inParts(accounts, VOTERS_AT_ONCE)) {
    await Promise.all(
      part.map(async (account) => weights.set(account, await readSpacePower({}, read, weight, account))),
    );
  }
  return weights;
}

/** Reads weights from where the poll took them, and not from Gavel. */
export async function weighAgain(
  chains: Chains,
  hub: SnapshotOptions,
  weight: Weight,
  accounts: Address[],
): Promise<Map<Address, bigint>> {
  if (weight.by === "member") return new Map(accounts.map((account) => [account, 1n]));
  if (weight.by === "space") return weighInSpace(hub, weight, accounts);
  const [chain, { name }] = [chains.get(weight.chainId), describeChain(weight.chainId)];
  if (!chain)
    throw new Refusal(
      `This poll's weights are on ${name}, and no node of that chain answers. Put the URL of one in RPC_URL.`,
    );
  const weights =
    (await readWeights(chain, weight, accounts)) ??
    (weight.by === "holding" ? await unlessDeclined(weighByLogs(chain, weight, accounts)) : null);
  if (weights) return weights;
  throw new Refusal(
    `The node cannot tell what voters had at block ${weight.block}, so nothing is verified. Put an archive node of ${name} in RPC_URL.`,
  );
}
