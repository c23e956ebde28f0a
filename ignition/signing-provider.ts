import type { EIP1193Provider } from "@nomicfoundation/ignition-core";
import { FetchRequest, type Wallet } from "ethers";
import { Refusal } from "../governance/refusal.ts";

interface RpcReply {
  result?: unknown;
  error?: { code?: number; message?: string; data?: unknown };
}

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

const TIMEOUT_MS = 30_000;

/** The node at `rpcUrl` as Ignition wants it: one that signs for `wallet`. */
export function signingProvider(rpcUrl: string, wallet: Wallet): EIP1193Provider {
  async function send(method: string, params: unknown) {
    const { result, error } = await post(rpcUrl, { jsonrpc: "2.0", id: 1, method, params });
    if (error) throw Object.assign(new Error(error.message), { code: error.code, data: error.data });
    return result;
  }

  return {
    async request({ method, params = [] }) {
      if (method !== "eth_sendTransaction") return send(method, params);
      const [{ gas, nonce, gasPrice, ...rest }] = params as [UnsignedTransaction];
      const signed = await wallet.signTransaction({
        ...rest,
        ...(gasPrice ? { type: 0, gasPrice } : { type: 2 }),
        gasLimit: gas,
        nonce: Number(nonce),
        chainId: String(await send("eth_chainId", [])),
      });
      return send("eth_sendRawTransaction", [signed]);
    },
  };
}

async function post(rpcUrl: string, body: object): Promise<RpcReply> {
  try {
    const request = new FetchRequest(rpcUrl);
    request.timeout = TIMEOUT_MS;
    request.body = body;
    return (await request.send()).bodyJson;
  } catch {
    // The cause would name the URL, and with it the operator's API key.
    throw new Refusal("The node in RPC_URL stopped answering.");
  }
}
