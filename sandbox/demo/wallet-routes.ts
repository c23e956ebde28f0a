import { readFileSync } from "node:fs";
import type { JsonRpcProvider } from "ethers";
import { type BaseWallet, getBytes, toQuantity } from "ethers";
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { CHAINLESS_BLOCK } from "../snapshot/start-snapshot.ts";
import { CAST } from "./cast.ts";

export const WALLET_SCRIPT = "/demo-wallet/wallet.js";

const PASSED_ON = ["eth_chainId", "eth_blockNumber", "personal_sign", "eth_signTypedData_v4", "eth_sendTransaction"];
const call = z.object({ account: z.string().optional(), method: z.string(), params: z.array(z.unknown()) });

/** What a local chain would answer, for the demo that has none. */
async function answerAlone(
  wallet: BaseWallet | undefined,
  method: string,
  [first, second]: unknown[],
): Promise<unknown> {
  if (method === "eth_chainId") return toQuantity(31337);
  if (method === "eth_blockNumber") return toQuantity(CHAINLESS_BLOCK);
  if (method === "personal_sign") return wallet?.signMessage(getBytes(String(first)));
  if (method !== "eth_signTypedData_v4") throw new Error("There is no chain.");
  const { domain, types: all, message } = JSON.parse(String(second));
  const { EIP712Domain: _, ...types } = all;
  return wallet?.signTypedData(domain, types, message);
}

/** The demo wallet's half on the server. The local chain does the signing, with its own well-known accounts. */
export function addWalletRoutes(app: FastifyInstance, node: JsonRpcProvider | null): void {
  const script = readFileSync(new URL("dist/sandbox/wallet/wallet.js", import.meta.resolve("gavel-bot/package.json")));
  app.get(WALLET_SCRIPT, (_request, reply) => reply.type("text/javascript").send(script));

  app.post("/demo-wallet/rpc", async (request) => {
    const { account, method, params } = call.parse(request.body);
    const member = CAST.find(({ wallet }) => wallet.address.toLowerCase() === account?.toLowerCase()) ?? CAST[0];
    if (method === "eth_accounts" || method === "eth_requestAccounts") return { result: [member?.wallet.address] };
    if (method === "demo_member") return { result: member?.name };
    if (!PASSED_ON.includes(method)) return { error: { code: 4200, message: `The demo wallet has no ${method}.` } };
    return (node?.send(method, params) ?? answerAlone(member?.wallet, method, params)).then(
      (result: unknown) => ({ result }),
      () => ({ error: { code: -32000, message: "The demo's chain refused this." } }),
    );
  });
}
