// The demo's wallet. It holds no key: the demo's server signs as whichever member the chat page has chosen.

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="6" fill="#0f766e"/><path d="M8 7h3.5a5 5 0 0 1 0 10H8z" fill="none" stroke="#fff" stroke-width="2.2" stroke-linejoin="round"/></svg>`;

async function request({ method, params = [] }: { method: string; params?: unknown[] }): Promise<unknown> {
  const cookie = /(?:^|; )gavel_demo_account=([^;]+)/.exec(document.cookie)?.[1];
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
  provider: { request },
});

function announce(): void {
  window.dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail }));
}

window.addEventListener("eip6963:requestProvider", announce);
announce();
