import { useLayoutEffect, useState } from "preact/hooks";
import type { WalletChain } from "../../../governance/signing.ts";
import { discoverWallets } from "../wallets/discover.ts";
import type { Wallet } from "../wallets/provider.ts";
import { walletConnect } from "../wallets/walletconnect.ts";

/** The wallets to choose from, and WalletConnect's pairing URI while it waits for a wallet app. */
export function useWallets(chains: WalletChain[], projectId: string | undefined) {
  const [inBrowser, setInBrowser] = useState<Wallet[]>([]);
  const [pairingUri, onPairing] = useState<string>();
  const [remote] = useState(() => (projectId ? [walletConnect({ projectId, chains, onPairing })] : []));
  useLayoutEffect(() => discoverWallets(setInBrowser), []);
  return { wallets: [...inBrowser, ...remote], anyInBrowser: inBrowser.length > 0, pairingUri };
}
