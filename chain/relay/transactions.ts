import { keccak256, toQuantity, type Wallet } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Chain } from "../chain.ts";
import { RpcRefused } from "../errors.ts";
import type { Fees } from "./fees.ts";

const HAS_IT_ALREADY = /already ?(known|imported|exists)|known transaction/i;

/** A call that carries no ETH, which is the only kind that the relayer sends. */
export interface FreeCall {
  to: Address;
  data: Hex;
}

export interface Receipt {
  hash: Hex;
  succeeded: boolean;
  block: { number: number; hash: Hex };
  /** In wei, with a rollup's data fee. `null` if the node does not tell the price. */
  cost: bigint | null;
}

interface RawReceipt {
  status: Hex;
  blockNumber: Hex;
  blockHash: Hex | null;
  gasUsed: Hex;
  effectiveGasPrice?: Hex;
  l1Fee?: Hex;
}

/** Runs the call without sending it. Throws `Reverted` if it would fail. */
export async function estimateGas(chain: Chain, from: Address, { to, data }: FreeCall): Promise<bigint> {
  return BigInt(await chain.request<Hex>("eth_estimateGas", [{ from, to, data }]));
}

/** Throws `Reverted` if the call would fail with that much gas. */
export async function rehearse(chain: Chain, from: Address, { to, data }: FreeCall, gas: bigint): Promise<void> {
  await chain.request("eth_call", [{ from, to, data, gas: toQuantity(gas) }, "latest"]);
}

/** How many of an account's transactions are in blocks, or in blocks and the node's pool. */
export async function countSent(chain: Chain, account: Address, tag: "latest" | "pending"): Promise<number> {
  return Number(await chain.request<Hex>("eth_getTransactionCount", [account, tag]));
}

export async function signTransaction(
  wallet: Wallet,
  { to, data, chainId, nonce }: FreeCall & { chainId: number; nonce: number },
  { gas, maxFee, tip }: Fees & { gas: bigint },
): Promise<{ raw: Hex; hash: Hex }> {
  const fees =
    tip === null ? { type: 0, gasPrice: maxFee } : { type: 2, maxFeePerGas: maxFee, maxPriorityFeePerGas: tip };
  const raw = await wallet.signTransaction({ to, data, chainId, nonce, gasLimit: gas, ...fees });
  return { raw, hash: keccak256(raw) };
}

/** `null` if the node has the transaction, or else why it will not take it. If that is not known, it throws. */
export async function broadcast(chain: Chain, raw: Hex): Promise<string | null> {
  try {
    await chain.request("eth_sendRawTransaction", [raw]);
    return null;
  } catch (error) {
    if (!(error instanceof RpcRefused)) throw error;
    if (HAS_IT_ALREADY.test(error.message)) return null;
    // A development node mines a transaction that reverts, and still answers with an error.
    return (await chain.request("eth_getTransactionByHash", [keccak256(raw)])) ? null : error.message;
  }
}

/** The receipt of whichever of these transactions is in a block. */
export async function findReceipt(chain: Chain, hashes: Hex[]): Promise<Receipt | null> {
  for (const hash of hashes) {
    const receipt = await chain.request<RawReceipt | null>("eth_getTransactionReceipt", [hash]);
    if (!receipt?.blockHash) continue;
    const { status, blockNumber, blockHash, gasUsed, effectiveGasPrice, l1Fee } = receipt;
    return {
      hash,
      succeeded: BigInt(status) === 1n,
      block: { number: Number(blockNumber), hash: blockHash.toLowerCase() },
      cost: effectiveGasPrice ? BigInt(gasUsed) * BigInt(effectiveGasPrice) + BigInt(l1Fee ?? 0) : null,
    };
  }
  return null;
}
