import { FREE_PLANS, type FreePlan, type Traffic } from "../../chain/free-plans.ts";
import type { Faults } from "../../test/support/rpc-proxy/faults.ts";
import { ALCHEMY_FREE, INFURA_FREE, PUBLICNODE, QUICKNODE_FREE } from "../../test/support/rpc-proxy/providers.ts";
import { startRpcProxy } from "../../test/support/rpc-proxy.ts";
import { DRIVEN_CLOCK, startSite } from "../support/gavel.ts";
import { cardNumber } from "../support/requests.ts";

/** A plan, and how it is reached. */
export interface Offer {
  plan: FreePlan;
  faults: Faults;
  access: "HTTP" | "WebSocket" | "no filters";
}

const PROVIDERS: [FreePlan, Faults][] = [
  [FREE_PLANS.alchemy, ALCHEMY_FREE],
  [FREE_PLANS.infura, INFURA_FREE],
  [FREE_PLANS.quickNode, QUICKNODE_FREE],
  [FREE_PLANS.publicNode, PUBLICNODE],
];

export const OFFERS = PROVIDERS.flatMap(([plan, faults]): Offer[] => [
  { plan, faults, access: "HTTP" },
  { plan, faults, access: "WebSocket" },
  ...(plan.tariff ? [{ plan, faults: { ...faults, noFilters: true }, access: "no filters" as const }] : []),
]);

export type WatchedBot = Awaited<ReturnType<typeof startWatchedBot>>;

/** One Gavel at its defaults, on a clock that begins at `epochMs`, behind a stand-in for one offer. */
export async function startWatchedBot(offer: Offer, upstream: string, epochMs: number) {
  await using cleanUp = new AsyncDisposableStack();
  const proxy = cleanUp.adopt(await startRpcProxy(upstream, offer.faults), (it) => it.close());
  const site = cleanUp.use(await startSite());
  const server = site.server();
  const cards = new Set<bigint>();
  site.discord.onRequest((exchange) => {
    const number = cardNumber(exchange);
    if (number !== null) cards.add(number);
  });
  let pushedLogs = 0;
  proxy.onLogs = (way, logs) => {
    if (way === "subscription") pushedLogs += logs.length;
  };
  const url = offer.access === "WebSocket" ? proxy.wsUrl : proxy.url;
  const gavel = await site.start({ RPC_URL: url, CLOCK_EPOCH_MS: `${epochMs}` }, DRIVEN_CLOCK);
  const running = cleanUp.move();

  return {
    offer,
    url,
    gavel,
    cards,
    follow: server.follow,
    pushedBytes: () => proxy.pushedBytes,

    /** All that has arrived since the last time of asking. */
    takeTraffic(): Traffic {
      const byMethod = Map.groupBy(proxy.calls.splice(0), ({ method }) => method);
      const calls = Object.fromEntries([...byMethod].map(([method, { length }]) => [method, length]));
      const traffic = { calls, pushedLogs, pushedBytes: proxy.pushedBytes };
      pushedLogs = proxy.pushedBytes = 0;
      return traffic;
    },

    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}
