import type { Provider, Wallet } from "./provider.ts";

type Announcement = CustomEvent<{
  info?: { uuid?: unknown; name?: unknown; icon?: unknown };
  provider?: Provider;
} | null>;

/** Reports the wallets in this browser, now and whenever another turns up. */
export function discoverWallets(onChange: (wallets: Wallet[]) => void): void {
  const announced = new Map<Provider, Wallet>();
  const report = () => onChange(announced.size > 0 ? [...announced.values()].sort(safeFirst) : injected());
  const add = (wallet: Wallet) => {
    if ([...announced.values()].some(({ id }) => id === wallet.id)) return;
    announced.set(wallet.provider, wallet);
    report();
  };

  window.addEventListener("eip6963:announceProvider", (event) => {
    const { info, provider } = (event as Announcement).detail ?? {};
    if (typeof info?.name !== "string" || typeof provider?.request !== "function") return;
    const icon = typeof info.icon === "string" && info.icon.startsWith("data:image/") ? info.icon : undefined;
    add({ id: String(info.uuid ?? info.name), name: info.name, icon, provider });
  });
  window.dispatchEvent(new Event("eip6963:requestProvider"));

  // Older wallets set `window.ethereum` when they are ready, and not all of them say so.
  window.addEventListener("ethereum#initialized", report);
  for (const delay of [500, 3000]) setTimeout(report, delay);
  report();

  if (window.parent !== window) void import("./safe-app.ts").then(({ findSafe }) => findSafe()).then(add);
}

/** Whoever opened the page inside Safe means to act as the Safe, and not as the owner whose extension is here too. */
function safeFirst(one: Wallet, other: Wallet): number {
  return Number(other.id === "safe") - Number(one.id === "safe");
}

function injected(): Wallet[] {
  const { ethereum } = window as { ethereum?: Provider };
  return ethereum ? [{ id: "injected", name: "Browser wallet", provider: ethereum }] : [];
}
