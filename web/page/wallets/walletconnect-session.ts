import { SignClient } from "@walletconnect/sign-client";
import type { Provider } from "./provider.ts";
import { DECLINED, DECLINED_OVER_WALLETCONNECT } from "./wallet-errors.ts";
import type { WalletConnectOptions } from "./walletconnect.ts";

const METHODS = ["personal_sign", "eth_signTypedData_v4", "eth_sendTransaction"];

type Client = Awaited<ReturnType<typeof SignClient.init>>;

let client: Client | undefined;

/** Pairs with a wallet app, and returns the session as an EIP-1193 provider. */
export async function pair({ projectId, chains, onPairing }: WalletConnectOptions): Promise<Provider> {
  // The origin alone: the rest of this page's address is the member's secret.
  const metadata = { name: "Gavel", description: "Run a DAO from Discord.", url: location.origin, icons: [] };
  client ??= await SignClient.init({ projectId, metadata, telemetryEnabled: false });

  const wanted = chains.length > 0 ? chains.map(({ id }) => `eip155:${id}`) : ["eip155:1"];
  const { uri, approval } = await client.connect({
    optionalNamespaces: { eip155: { chains: wanted, methods: METHODS, events: ["accountsChanged"] } },
  });
  onPairing(uri);
  const { topic } = await approval()
    .catch(rethrow)
    .finally(() => onPairing());
  return providerOf(client, topic, wanted);
}

/** A session has no current chain: each request names one, so the first that the wallet granted is used. */
function providerOf(client: Client, topic: string, wanted: string[]): Provider {
  const events = new EventTarget();
  const changed = () => events.dispatchEvent(new Event("accountsChanged"));
  let preferred = "";

  function current() {
    const session = client.session.getAll().find((candidate) => candidate.topic === topic);
    const all = Object.values(session?.namespaces ?? {}).flatMap(({ accounts }) => accounts);
    const usable = wanted.flatMap((chain) => all.filter((account) => account.startsWith(`${chain}:`)));
    const chosen = usable.find((account) => account.toLowerCase().endsWith(preferred)) ?? usable[0] ?? all[0];
    const [, chainId, address] = chosen?.split(":") ?? [];
    return { chainId, address };
  }

  client.on("session_update", changed);
  client.on("session_delete", changed);
  client.on("session_event", ({ topic: from, params: { event } }) => {
    if (from !== topic || event.name !== "accountsChanged") return;
    preferred = String(event.data?.[0]).toLowerCase();
    changed();
  });

  return {
    async request({ method, params }) {
      const { chainId, address } = current();
      if (method === "eth_accounts" || method === "eth_requestAccounts") return address ? [address] : [];
      if (method === "eth_chainId") return chainId;
      return client.request({ topic, chainId: `eip155:${chainId}`, request: { method, params } }).catch(rethrow);
    },
    on: (event, listener) => events.addEventListener(event, listener),
    removeListener: (event, listener) => events.removeEventListener(event, listener),
  };
}

function rethrow(error: { code?: number } | undefined): never {
  throw error?.code === DECLINED_OVER_WALLETCONNECT ? { code: DECLINED } : error;
}
