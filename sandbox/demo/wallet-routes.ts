import { readFileSync } from "node:fs";
import type { JsonRpcProvider } from "ethers";
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { CAST } from "./cast.ts";

export const WALLET_SCRIPT = "/demo-wallet/wallet.js";

const PASSED_ON = ["eth_chainId", "personal_sign", "eth_signTypedData_v4", "eth_sendTransaction"];
const call = z.object({ account: z.string().optional(), method: z.string(), params: z.array(z.unknown()) });

/** The demo wallet's half on the server. The local chain does the signing, with its own well-known accounts. */
export function addWalletRoutes(app: FastifyInstance, node: JsonRpcProvider): void {
  const script = readFileSync(new URL("dist/sandbox/wallet/wallet.js", import.meta.resolve("gavel-bot/package.json")));
  app.get(WALLET_SCRIPT, (_request, reply) => reply.type("text/javascript").send(script));

  app.post("/demo-wallet/rpc", async (request) => {
    const { account, method, params } = call.parse(request.body);
    const member = CAST.find(({ wallet }) => wallet.address.toLowerCase() === account?.toLowerCase()) ?? CAST[0];
    if (method === "eth_accounts" || method === "eth_requestAccounts") return { result: [member?.wallet.address] };
    if (method === "demo_member") return { result: member?.name };
    if (!PASSED_ON.includes(method)) return { error: { code: 4200, message: `The demo wallet has no ${method}.` } };
    return node.send(method, params).then(
      (result: unknown) => ({ result }),
      () => ({ error: { code: -32000, message: "The demo's chain refused this." } }),
    );
  });
}
