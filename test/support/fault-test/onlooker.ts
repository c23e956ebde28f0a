import { setTimeout as sleep } from "node:timers/promises";

/** What anyone can learn of a running Gavel over HTTP. */
export function onlooker({ url, env }) {
  async function get(path) {
    const response = await fetch(`${url}/api/v1/daos${path}`);
    const body = await response.json();
    if (response.ok) return body;
    const seconds = Number(response.headers.get("retry-after"));
    if (response.status !== 429 || seconds > 60) throw new Error(`${path}: ${JSON.stringify(body)}`);
    await sleep(seconds * 1000);
    return get(path);
  }

  async function list(path, cursor) {
    const { items, nextCursor } = await get(`${path}?limit=200${cursor ? `&cursor=${cursor}` : ""}`);
    return nextCursor ? [...items, ...(await list(path, nextCursor))] : items;
  }

  /** The sum of the series of that name that have all these labels. */
  async function metric(name, ...labels) {
    const response = await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${env.METRICS_TOKEN}` } });
    const text = await response.text();
    if (!response.ok) throw new Error(`/metrics: ${text}`);
    return text
      .split("\n")
      .filter((line) => line.startsWith(`${name}{`) && labels.every((label) => line.includes(label)))
      .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
  }

  return {
    list: (path) => list(`/${path}`),
    lastBlock: async () => (await get("?limit=1")).items[0].sync.block,
    sync: async (address) => (await get(`/${address}`)).sync,
    newestProposal: async (address) => (await get(`/${address}/proposals?limit=1`)).items[0],
    audits: () => metric("gavel_audits_total"),
    follows: async (way) => (await metric("gavel_following", `way="${way}"`)) === 1,
  };
}
