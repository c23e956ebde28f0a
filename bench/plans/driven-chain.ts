import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { toQuantity } from "ethers";
import { createHardhatRuntimeEnvironment } from "hardhat/hre";
import { WebSocketServer } from "ws";
import { WIDEST_TRIED } from "../../cli/doctor/probe-node.ts";

interface Call {
  id: unknown;
  method: string;
  params?: unknown[];
}

export type DrivenChain = Awaited<ReturnType<typeof startDrivenChain>>;

/**
 * A Hardhat chain whose blocks come when they are asked for, at any time and many to a second. Its socket announces
 * only the blocks that it is told to, since the RPC stand-in would search each empty one for logs to push.
 */
export async function startDrivenChain(chainId: number) {
  const local = { type: "edr-simulated" as const, chainId, allowBlocksWithSameTimestamp: true };
  const hardhat = await createHardhatRuntimeEnvironment({ networks: { local } }, {}, import.meta.dirname);
  const connection = await hardhat.network.create("local");
  const send = (method: string, ...params: unknown[]) => connection.provider.request({ method, params });
  // A chain with no past would hide every limit on range and age.
  await send("hardhat_mine", toQuantity(2 * WIDEST_TRIED), "0x0");

  async function answer({ id, method, params = [] }: Call) {
    try {
      return { jsonrpc: "2.0", id, result: await send(method, ...params) };
    } catch (error) {
      const { code = -32603, message, data } = error as Error & { code?: number; data?: unknown };
      return { jsonrpc: "2.0", id, error: { code, message, data } };
    }
  }

  const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const reply = await answer((await json(request)) as Call);
    response.setHeader("content-type", "application/json").end(JSON.stringify(reply));
  });
  const sockets = new WebSocketServer({ server });
  sockets.on("connection", (socket) => socket.on("message", () => socket.send(JSON.stringify({ result: "0x1" }))));
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,

    /** Mines a block at that time: an empty one, or the one that `transact` has mined. */
    async mine(unixSeconds: number, transact?: () => Promise<unknown>): Promise<void> {
      if (!transact) return void (await send("evm_mine", unixSeconds));
      await send("evm_setNextBlockTimestamp", unixSeconds);
      await transact();
      const result = await send("eth_getBlockByNumber", "latest", false);
      for (const socket of sockets.clients) socket.send(JSON.stringify({ params: { result } }));
    },

    async [Symbol.asyncDispose](): Promise<void> {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
      await connection.close();
    },
  };
}
