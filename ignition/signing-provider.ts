import type { EIP1193Provider } from "@nomicfoundation/ignition-core";
import { toQuantity, type Wallet } from "ethers";
import type { Hex } from "../governance/hex.ts";
import type { RpcNode } from "./rpc-node.ts";

/** A transaction as Ignition fills it in, every number in hex. */
interface UnsignedTransaction {
  to?: string;
  data: string;
  value: string;
  nonce: string;
  gas: string;
  gasPrice?: string;
  maxFeePerGas?: string;
  maxPriorityFeePerGas?: string;
}

/** EIP-7825's limit on one transaction. */
const MOST_GAS = 2n ** 24n;
const LEAST_MARGIN = 100_000n;

/**
 * Ignition tries and sends a call with exactly its estimate. That falls short when the transaction lands in a later second than the node
 * assumed, and has to write a new checkpoint. Gas that is not used is not paid for.
 */
async function withMargin(node: RpcNode, estimate: bigint): Promise<bigint> {
  const block = await node.request<{ gasLimit: Hex }>("eth_getBlockByNumber", ["latest", false]);
  // A block's limit may fall by a 1,024th from one block to the next.
  const room = (BigInt(block.gasLimit) * 99n) / 100n;
  const wanted = estimate + estimate / 5n + LEAST_MARGIN;
  const most = estimate < MOST_GAS && room > MOST_GAS ? MOST_GAS : room;
  return wanted < most ? wanted : estimate > most ? estimate : most;
}

/** `node` as Ignition wants it: one that signs for `wallet`. `beforeSending` sees each signed transaction first. */
export function signingProvider(
  node: RpcNode,
  wallet: Wallet,
  beforeSending?: (signed: Hex) => Promise<void>,
): EIP1193Provider {
  return {
    async request({ method, params = [] }) {
      if (method === "eth_estimateGas") {
        return toQuantity(await withMargin(node, BigInt(await node.request<Hex>(method, params as unknown[]))));
      }
      if (method !== "eth_sendTransaction") return node.request(method, params as unknown[]);
      const [{ gas, nonce, ...rest }] = params as [UnsignedTransaction];
      const signed = await wallet.signTransaction({
        ...rest,
        type: rest.gasPrice ? 0 : 2,
        gasLimit: gas,
        nonce: Number(nonce),
        chainId: await node.request<Hex>("eth_chainId", []),
      });
      await beforeSending?.(signed);
      return node.request("eth_sendRawTransaction", [signed]);
    },
  };
}
