import { SAFE_APP_ORIGIN } from "../../server/safe-origin.ts";
import type { Provider, Wallet } from "./provider.ts";
import { DECLINED } from "./wallet-errors.ts";

/** The version of the Safe Apps SDK whose messages these are. The SDK itself would bring in all of viem. */
const SDK_VERSION = "9.1.0";

interface SafeInfo {
  safeAddress: string;
  chainId: number;
  threshold: number;
}

/** The Safe whose app frames this page, as a wallet. Stays pending under any other parent. */
export async function findSafe(): Promise<Wallet> {
  const safe = await ask<SafeInfo>("getSafeInfo");
  return { id: "safe", name: "Safe", provider: { request: (call) => answer(safe, call) } };
}

async function answer(safe: SafeInfo, { method, params = [] }: Parameters<Provider["request"]>[0]): Promise<unknown> {
  switch (method) {
    case "eth_accounts":
    case "eth_requestAccounts":
      return [safe.safeAddress];
    case "eth_chainId":
      return safe.chainId;
    case "personal_sign":
      return sign(safe, "signMessage", { message: params[0] });
    case "eth_signTypedData_v4":
      return sign(safe, "signTypedMessage", { typedData: JSON.parse(String(params[1])) });
    case "eth_sendTransaction": {
      const { to, data, value } = params[0] as { to: string; data: string; value: string };
      if (!to) throw new Error("A Safe cannot deploy a contract this way. Open the link with any other wallet.");
      const txs = [{ to, data, value: BigInt(value).toString() }];
      return (await ask<{ safeTxHash: string }>("sendTransactions", { txs })).safeTxHash;
    }
    default:
      throw new Error(`A Safe cannot do ${method}`);
  }
}

/** Several owners approve on chain, where the server can see it days later. The signature is then empty. */
async function sign(safe: SafeInfo, method: string, params: object): Promise<string> {
  await ask("rpcCall", { call: "safe_setSettings", params: [{ offChainSigning: safe.threshold === 1 }] });
  const { signature, messageHash } = await ask<{ signature?: string; messageHash?: string }>(method, params);
  return signature || (messageHash && (await ask<string>("getOffChainSignature", messageHash))) || "0x";
}

function ask<Result>(method: string, params?: unknown): Promise<Result> {
  const id = crypto.getRandomValues(new Uint32Array(2)).join("");
  return new Promise((resolve, reject) => {
    window.addEventListener("message", function receive({ origin, source, data }) {
      if (origin !== SAFE_APP_ORIGIN || source !== window.parent || data?.id !== id) return;
      window.removeEventListener("message", receive);
      if (data.success) resolve(data.data);
      else reject(Object.assign(new Error(data.error), { code: /rejected/i.test(data.error) ? DECLINED : undefined }));
    });
    window.parent.postMessage({ id, method, params, env: { sdkVersion: SDK_VERSION } }, SAFE_APP_ORIGIN);
  });
}
