import { toQuantity } from "ethers";
import { postJson } from "../post-json.ts";

export interface Block {
  number: number;
  hash: string;
}

/** The sound node's own answer, or its own error. */
export async function ask(
  url: string,
  method: string,
  params: unknown[],
): Promise<{ result?: unknown; error?: unknown }> {
  const reply = await postJson(url, { jsonrpc: "2.0", id: 1, method, params });
  const { result, error } = reply as { result?: unknown; error?: unknown };
  return { result, error };
}

/** For what the proxy needs to know itself. Rejects with the node's error. */
export async function read<Result>(url: string, method: string, ...params: unknown[]): Promise<Result> {
  const { result, error } = await ask(url, method, params);
  if (error) throw new Error(`${method} failed: ${JSON.stringify(error)}`);
  return result as Result;
}

export async function blockAt(url: string, at: number | "latest"): Promise<Block | null> {
  const tag = at === "latest" ? at : toQuantity(at);
  const block = await read<{ number: string; hash: string } | null>(url, "eth_getBlockByNumber", tag, false);
  return block && { number: Number(block.number), hash: block.hash };
}
