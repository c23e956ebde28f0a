import { setImmediate } from "node:timers/promises";
import { Busy } from "../../governance/refusal.ts";
import type { Context } from "../runtime/context.ts";
import { startLoop } from "../runtime/loop.ts";
import { asVisitor, currentVisitor } from "../runtime/visitor.ts";

const LOOK_MS = 1000;
/** Each page that is told of a change asks the API, so a crowd is told more seldom. */
const MS_PER_PAGE = 20;
/** Looking takes at most one part in this many of the time. */
const REST_RATIO = 10;
/** Beyond these, a page asks the API every few seconds by itself. */
const MOST_PAGES = { inAll: 1000, perNetwork: 100 };
const MOST_TOPICS_PER_NETWORK = 100;

interface Listener {
  network: string | undefined;
  /** What it was last told of each of its topics. */
  told: Map<string, string | null>;
  tell(stamps: Record<string, string>): void;
}

/** Tells open pages of changes. Each topic is looked at once however many listen, and none is while nobody does. */
export function startChanges({ log }: Context, stampOf: (topic: string) => Promise<string>) {
  const listeners = new Set<Listener>();
  let stamps = new Map<string, string>();
  let nextRoundAt = 0;

  function tellNews({ told, tell }: Listener): void {
    const news = [...told].flatMap(([topic, old]) => {
      const stamp = stamps.get(topic);
      return stamp === undefined || stamp === old ? [] : [[topic, stamp] as const];
    });
    for (const [topic, stamp] of news) told.set(topic, stamp);
    if (news.length > 0) tell(Object.fromEntries(news));
  }

  /** Between rounds, only the topics that a new page has brought are looked at. */
  async function look(signal: AbortSignal): Promise<void> {
    const began = performance.now();
    const isRound = began >= nextRoundAt;
    const found = new Map<string, string>();
    for (const topic of new Set([...listeners].flatMap(({ told }) => [...told.keys()]))) {
      if (signal.aborted) return;
      const known = isRound ? undefined : stamps.get(topic);
      if (known === undefined) await setImmediate();
      found.set(topic, known ?? (await stampOf(topic)));
    }
    stamps = found;
    for (const listener of listeners) tellNews(listener);
    const tookMs = performance.now() - began;
    if (isRound) nextRoundAt = began + Math.max(LOOK_MS, listeners.size * MS_PER_PAGE, tookMs * REST_RATIO);
  }

  const loop = startLoop(
    (signal) => asVisitor(["open pages"], () => look(signal)),
    LOOK_MS / 4,
    (error) => log.warn({ err: error }, "Could not tell pages of changes"),
  );

  return {
    /** `tell` gets each topic's stamp, and then each new one, until the result is called. */
    listen(topics: string[], tell: Listener["tell"]): () => void {
      const network = currentVisitor().at(-1);
      const neighbours = [...listeners].filter((other) => other.network === network);
      const wanted = new Set([...topics, ...neighbours.flatMap(({ told }) => [...told.keys()])]);
      if (
        listeners.size >= MOST_PAGES.inAll ||
        neighbours.length >= MOST_PAGES.perNetwork ||
        wanted.size > MOST_TOPICS_PER_NETWORK
      ) {
        throw new Busy("Too many pages are listening for changes. Ask the API again in a few seconds.");
      }
      const listener = { network, told: new Map(topics.map((topic) => [topic, null])), tell };
      listeners.add(listener);
      loop.wake();
      return () => void listeners.delete(listener);
    },
    stop: loop.stop,
  };
}
