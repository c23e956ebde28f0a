// The demo's wallet. It holds no key: the demo's server signs as whichever member the chat page has chosen.

import { placeInChat } from "../discord-links.ts";

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="6" fill="#0f766e"/><path d="M8 7h3.5a5 5 0 0 1 0 10H8z" fill="none" stroke="#fff" stroke-width="2.2" stroke-linejoin="round"/></svg>`;

const LOOK_EVERY_MS = 300;

const cookieOf = (name: string) => new RegExp(`(?:^|; )gavel_demo_${name}=([^;]+)`).exec(document.cookie)?.[1];
const listeners = new Set<() => void>();

async function request({ method, params = [] }: { method: string; params?: unknown[] }): Promise<unknown> {
  const cookie = cookieOf("account");
  const response = await fetch("/demo-wallet/rpc", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ account: cookie && decodeURIComponent(cookie), method, params }),
  });
  const { result, error } = await response.json();
  if (error) throw Object.assign(new Error(), typeof error === "string" ? { message: error } : error);
  return result;
}

const detail = Object.freeze({
  info: {
    uuid: "6d1f6f0e-5b0a-4c57-9a43-0c6a7e1de301",
    name: "Demo wallet",
    icon: `data:image/svg+xml,${encodeURIComponent(ICON)}`,
    rdns: "localhost.gavel.demo",
  },
  provider: {
    request,
    on: (_event: string, listener: () => void) => listeners.add(listener),
    removeListener: (_event: string, listener: () => void) => listeners.delete(listener),
  },
});

function announce(): void {
  window.dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail }));
}

window.addEventListener("eip6963:requestProvider", announce);
announce();

const banner = Object.assign(document.createElement("p"), { className: "callout tone-info" });
banner.style.justifyContent = "center";
let shown: string | undefined | null = null;

/** Says who signs, and tells the page when the chat has chosen someone else. */
async function followChat(): Promise<void> {
  if (cookieOf("account") === shown) return;
  shown = cookieOf("account");
  for (const listener of listeners) listener();
  banner.textContent = `Sandbox: you sign as ${await request({ method: "demo_member" })}.`;
  document.body.prepend(banner);
}

function keepLinksInSandbox(): void {
  const chat = cookieOf("chat");
  for (const link of document.links) {
    const place = chat && placeInChat(link.href);
    if (place) link.href = `http://${chat}${place.path}`;
  }
}

setInterval(() => followChat().catch(() => {}), LOOK_EVERY_MS);
new MutationObserver(keepLinksInSandbox).observe(document, { childList: true, subtree: true });
keepLinksInSandbox();
