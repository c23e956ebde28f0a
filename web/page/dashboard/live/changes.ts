import { HEARTBEAT_MS, type Stamps, type Topic } from "../../../../governance/api/topics.ts";
import { pageUrl } from "../site.ts";

const FIRST_WORD_MS = 5000;
/** Without a stream, everything is read again this often. */
const POLL_MS = 10_000;
/** Over HTTP/1.1 a browser has six connections to a host, and each stream keeps one. */
const STREAMS = ["a", "b", "c"];

interface Listener {
  topics: Topic[];
  /** Also called where nothing tells whether there was a change. */
  onChange(): void;
}

const listeners = new Set<Listener>();
const stamps: Stamps = {};
let close = () => {};
let timer: ReturnType<typeof setTimeout> | undefined;

function after(ms: number, step: () => void): void {
  clearTimeout(timer);
  timer = setTimeout(step, ms);
}

function doubtAll(): void {
  for (const { onChange } of listeners) onChange();
}

function lose(): void {
  close();
  doubtAll();
  after(POLL_MS, connect);
}

function hear({ data }: MessageEvent<string>): void {
  const news: Stamps = JSON.parse(data);
  const isNew = (topic: Topic) => topic in news && news[topic] !== stamps[topic];
  const concerned = [...listeners].filter(({ topics }) => topics.some(isNew));
  Object.assign(stamps, news);
  for (const { onChange } of concerned) onChange();
  after(2 * HEARTBEAT_MS + FIRST_WORD_MS, lose);
}

/** Runs `work` unless this browser's other tabs have all the streams. Locks exist only on a secure page. */
async function withStream(work: () => Promise<void>): Promise<void> {
  if (!navigator.locks) return work();
  for (const name of STREAMS) {
    const had = await navigator.locks.request(`stream ${name}`, { ifAvailable: true }, async (lock) => {
      if (lock) await work();
      return lock !== null;
    });
    if (had) return;
  }
}

function connect(): void {
  close();
  const topics = [...new Set([...listeners].flatMap((listener) => listener.topics))];
  if (document.hidden || topics.length === 0) return void clearTimeout(timer);
  const closing = new AbortController();
  close = () => closing.abort();
  after(FIRST_WORD_MS, lose);
  const listen = () =>
    new Promise<void>((resolve) => {
      if (closing.signal.aborted) return resolve();
      const stream = new EventSource(
        pageUrl(`/changes?${new URLSearchParams(topics.map((topic) => ["topic", topic]))}`),
      );
      stream.onmessage = hear;
      stream.onerror = lose;
      closing.signal.addEventListener("abort", () => resolve(stream.close()));
    });
  withStream(listen).catch(listen);
}

function resume(): void {
  connect();
  if (!document.hidden) doubtAll();
}

addEventListener("offline", lose);
addEventListener("online", resume);
// This covers the way back to a page that the browser kept as it was left.
document.addEventListener("visibilitychange", resume);

/** Has the server push changes of these topics, while the page is in view. Returns what ends that. */
export function listenFor(topics: Topic[], onChange: Listener["onChange"]): () => void {
  const listener = { topics, onChange };
  const heard = [...listeners].flatMap((other) => other.topics);
  listeners.add(listener);
  if (topics.some((topic) => !heard.includes(topic))) after(0, connect);
  return () => void listeners.delete(listener);
}
