import { toQuantity } from "ethers";
import { type Chain, requireBlock } from "../../../chain/chain.ts";
import { HistoryPruned, RequestDeclined, RpcRefused } from "../../../chain/errors.ts";
import { flowsIn, transfersOf, weighByFlows } from "../../../chain/weights/flows.ts";
import { ACCOUNTS_PER_CALL } from "../../../chain/weights/read-many.ts";
import { settledBlock } from "../../../chain/weights/settled-block.ts";
import type { Poll, Watch } from "../../../db/stores/polls.ts";
import type { Stores } from "../../../db/stores.ts";
import { type Address, ZERO_ADDRESS } from "../../../governance/hex.ts";
import type { WeightBy } from "../../../governance/polls/weight.ts";
import type { Context } from "../../runtime/context.ts";

/* The transfers of a poll's token since it opened, from which a balance is worked out where the node lacks old state. */

/** Past this, a busy token would fill a small server's disk. */
const MOST_LOGS = 500_000;
const WITNESSES = ACCOUNTS_PER_CALL / 2;

/** No full node keeps the state of this many blocks, so a shorter chain shows nothing about its node. */
const LONG_CHAIN = 20_000;

/** A poll whose weights are holdings. */
export interface Held {
  poll: Poll;
  weight: WeightBy<"holding">;
  chain: Chain;
}

export async function keepsOldState({ chain, weight }: Held): Promise<boolean> {
  if (weight.block < LONG_CHAIN) return false;
  try {
    await chain.request("eth_getBalance", [ZERO_ADDRESS, toQuantity(1)]);
    return true;
  } catch (error) {
    if (error instanceof RequestDeclined || error instanceof RpcRefused) return false;
    throw error;
  }
}

/** Moves the ledger on, unless another process has. Returns whether it did. */
function advance(
  { db }: Context,
  { key }: Poll,
  from: Watch["ledger"],
  to: Watch["ledger"],
  store: (stores: Stores) => Promise<void>,
) {
  return db.transaction(async (stores) => {
    const watch = (await stores.polls.get(key))?.watch;
    if (!watch || JSON.stringify(watch.ledger) !== JSON.stringify(from)) return false;
    await store(stores);
    await stores.polls.setWatch(key, { ...watch, ledger: to });
    return true;
  });
}

/** Reads the token's settled transfers. After a reorg that reached them, it starts again from the opening. */
export async function catchUp(context: Context, { poll, weight, chain }: Held, signal: AbortSignal): Promise<void> {
  const watch = (await context.db.polls.get(poll.key))?.watch;
  if (!watch || watch.ledger === "lost") return;
  let { ledger } = watch;
  const clear = (to: Watch["ledger"]) =>
    advance(context, poll, ledger, to, ({ pollWeights }) => pollWeights.clearFlows(poll.key));

  if (ledger.block > weight.block && (await chain.block(ledger.block))?.hash !== ledger.hash) {
    const start = { block: weight.block, hash: watch.hash, logs: 0 };
    if (!(await clear(start))) return;
    ledger = start;
  }
  const to = await settledBlock(chain, ledger.block);
  try {
    for await (const page of chain.logs({
      ...transfersOf(weight),
      from: ledger.block + 1,
      to,
      knownAt: weight.block,
    })) {
      const [flows, logs] = [flowsIn(weight, page.logs), ledger.logs + page.logs.length];
      if (!flows || logs > MOST_LOGS) return void (await clear("lost"));
      const next = { block: page.to, hash: (await requireBlock(chain, page.to)).hash, logs };
      if (
        !(await advance(context, poll, ledger, next, ({ pollWeights }) => pollWeights.addFlows(poll, flows))) ||
        signal.aborted
      )
        return;
      ledger = next;
    }
  } catch (error) {
    if (!(error instanceof HistoryPruned)) throw error;
    await clear("lost");
  }
}

/** What accounts held at the opening, or `null` if that cannot be worked out. */
export async function weighByLedger(context: Context, held: Held, accounts: Address[], signal: AbortSignal) {
  const { poll, weight, chain } = held;
  await catchUp(context, held, signal);
  const known = await context.db.transaction(async ({ polls, pollWeights }) => {
    const ledger = (await polls.get(poll.key))?.watch?.ledger;
    if (!ledger || ledger === "lost") return null;
    const heaviest = await pollWeights.heaviest(poll.key, WITNESSES);
    const witnesses = new Map(heaviest.map(({ address, weight }) => [address, weight]));
    const flows = await pollWeights.flowsOf(poll.key, [ZERO_ADDRESS, ...accounts, ...witnesses.keys()]);
    return { ledger: { block: ledger.block, flows }, witnesses };
  });
  return known && weighByFlows(chain, weight, known.ledger, accounts, known.witnesses);
}
