import type { EIP1193Provider } from "@nomicfoundation/ignition-core";
import type { Wallet } from "ethers";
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

/** `node` as Ignition wants it: one that signs for `wallet`. `beforeSending` sees each signed transaction first. */
export function signingProvider(
  node: RpcNode,
  wallet: Wallet,
  beforeSending?: (signed: Hex) => Promise<void>,
): EIP1193Provider {
  return {
    async request({ method, params = [] }) {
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
