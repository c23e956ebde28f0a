import type { WalletChain } from "../../../governance/signing/signing.ts";
import type { Provider, Wallet } from "./provider.ts";

export interface WalletConnectOptions {
  projectId: string;
  chains: WalletChain[];
  /** Given the URI for a wallet app to scan or open, and then nothing once pairing is over. */
  onPairing(uri?: string): void;
}

/** WalletConnect as one more wallet. Its large client is fetched, and its relay contacted, only once it is chosen. */
export function walletConnect(options: WalletConnectOptions): Wallet {
  let paired: Provider | undefined;
  const provider: Provider = {
    async request(call) {
      if (call.method === "eth_requestAccounts") {
        const { pair } = await import("./walletconnect-session.ts");
        paired = await pair(options);
      }
      return paired?.request(call);
    },
    on: (event, listener) => paired?.on?.(event, listener),
    removeListener: (event, listener) => paired?.removeListener?.(event, listener),
  };
  return { id: "walletconnect", name: "WalletConnect", provider };
}
