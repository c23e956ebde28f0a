import { FetchRequest } from "ethers";
import { Refusal } from "../governance/refusal.ts";

/** Whatever answers JSON-RPC, such as a `Chain`. Its errors must hold no URL. */
export interface RpcNode {
  request<Result>(method: string, params: unknown[]): Promise<Result>;
}

const TIMEOUT_MS = 30_000;

/** The node at one HTTP URL. */
export function httpNode(rpcUrl: string): RpcNode {
  return {
    async request(method, params) {
      const { result, error } = await post(rpcUrl, { jsonrpc: "2.0", id: 1, method, params });
      if (error) throw Object.assign(new Error(error.message), { data: error.data });
      return result;
    },
  };
}

async function post(rpcUrl: string, body: object) {
  try {
    const request = new FetchRequest(rpcUrl);
    request.timeout = TIMEOUT_MS;
    request.body = body;
    return (await request.send()).bodyJson;
  } catch {
    // The cause would name the URL, and with it the operator's API key.
    throw new Refusal("The node did not answer.");
  }
}
