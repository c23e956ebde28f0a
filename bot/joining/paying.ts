import { toQuantity } from "ethers";
import type { Call, Chain } from "../../chain/chain.ts";
import { Reverted, RpcRefused } from "../../chain/errors.ts";
import { describeChain, inCurrency } from "../../chain/known-chains.ts";
import { readSlotGas } from "../../chain/relay/fees.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { type Measured, repriced } from "../../governance/launch/slot-gas.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Progress } from "../../governance/signing/signing.ts";

/** About what a first purchase or deposit takes, for one that cannot be dry-run yet. */
const USUAL_GAS: Measured = [200_000n, 6n];

/** The gas for a call, and for the purchase that follows it if there is `more`. */
async function gasFor(chain: Chain, from: Address, { to, data, value = 0n }: Call, more: boolean): Promise<bigint> {
  const usual = async () => repriced(USUAL_GAS, await readSlotGas(chain));
  const first = await chain
    .request<Hex>("eth_estimateGas", [{ from, to, data, value: toQuantity(value) }])
    .then(BigInt, (error: unknown) => {
      // Why a call would fail is for its dry run to say.
      if (error instanceof Reverted || error instanceof RpcRefused) return usual();
      throw error;
    });
  return more ? first + (await usual()) : first;
}

/** Refuses unless the account has `due`. Returns a warning if that leaves too little for the network fee. */
export async function checkFunds(
  chain: Chain,
  account: Address,
  due: bigint,
  call: Call,
  more = false,
): Promise<string | null> {
  if (due === 0n) return null;
  const [balance, gasPrice] = await Promise.all([
    chain.request<Hex>("eth_getBalance", [account, "latest"]).then(BigInt),
    chain.request<Hex>("eth_gasPrice", []).then(BigInt),
  ]);
  if (balance < due) {
    throw new Refusal(
      `This takes ${inCurrency(chain.id, due)} and the network fee, but this account has ${inCurrency(chain.id, balance)} on ${describeChain(chain.id).name}. Add to it, or use another account.`,
    );
  }
  const fee = gasPrice * (await gasFor(chain, account, call, more));
  // Only a warning: a smart wallet's fee is often paid by someone else.
  return balance - due < fee ? "This may leave too little to pay the network fee with." : null;
}

/**
 * Holds a page back while the account has a transaction in the node's queue. It may be this link's, sent from another
 * browser. Any other would have to be mined first anyway.
 */
export async function stillSending(chain: Chain, account: Address): Promise<Progress | null> {
  const countAt = (tag: string) => chain.request<Hex>("eth_getTransactionCount", [account, tag]).then(BigInt);
  const queued = await countAt("pending").catch((error: unknown) => {
    // Not every node keeps a queue that it can be asked about.
    if (error instanceof RpcRefused) return 0n;
    throw error;
  });
  if (queued <= (await countAt("latest"))) return null;
  return {
    state: "waiting",
    message:
      "This account has a transaction on its way. Gavel waits for it, so that nothing is done twice. If it is stuck, speed it up or cancel it in your wallet.",
  };
}
