import type { Address, Hex } from "../governance/hex.ts";
import { type Chain, headOf } from "./chain.ts";
import { RpcRefused, RpcUnavailable } from "./errors.ts";
import { toQuantity } from "./rpc/parse.ts";

const FIRST_STEP_BACK = 16;
const STEP_GROWTH = 8;
const SENDERS_ASKED = 3;

/** The block in which the contract was deployed, or `null` if the node no longer has the state that would tell. */
export async function findStartBlock(chain: Chain, address: Address): Promise<number | null> {
  const head = await headOf(chain);
  try {
    const first = await firstBlockWithCode(chain, address, head.number);
    return first === 0 || (await hasStateBefore(chain, first)) ? first : null;
  } catch (error) {
    if (!(error instanceof RpcRefused || error instanceof RpcUnavailable)) throw error;
    // Nodes word missing state in many ways. One that still answers about the present is not simply down.
    await headOf(chain);
    return null;
  }
}

/** Steps back from the head before it bisects, which finds a new governor on a node that keeps only recent state. */
async function firstBlockWithCode(chain: Chain, address: Address, head: number): Promise<number> {
  let present = head;
  let absent = -1;
  for (let step = FIRST_STEP_BACK; present - absent > 1; step *= STEP_GROWTH) {
    const block = Math.max(present - step, Math.floor((absent + present) / 2));
    if ((await chain.request<Hex>("eth_getCode", [address, toQuantity(block)])) === "0x") absent = block;
    else present = block;
  }
  return present;
}

/**
 * Some nodes answer for state that they lack as if every account were empty, as Hardhat does inside `hardhat_mine`.
 * That would cut history short. A block that deployed something has senders, who had ETH or a nonce before it.
 */
async function hasStateBefore(chain: Chain, block: number): Promise<boolean> {
  type Body = { transactions: { from: Address }[] } | null;
  const body = await chain.request<Body>("eth_getBlockByNumber", [toQuantity(block), true]);
  for (const { from } of body?.transactions.slice(-SENDERS_ASKED) ?? []) {
    for (const method of ["eth_getBalance", "eth_getTransactionCount"]) {
      if (Number(await chain.request<Hex>(method, [from, toQuantity(block - 1)])) > 0) return true;
    }
  }
  return false;
}
