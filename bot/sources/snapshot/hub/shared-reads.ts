import { createRateLimit } from "../../../runtime/rate-limit.ts";
import { currentVisitor } from "../../../runtime/visitor.ts";
import { type Field, MOST_FIELDS } from "./fields.ts";
import { type Asker, type Hub, HubTrouble } from "./hub.ts";

const MOST_KEPT = 5000;

/** What one network may ask in the members' lane. A page can name any account, and each is a new question. */
const PER_VISITOR = { atOnce: 12, everyMs: 10_000 };

interface Waiting {
  field: Field<unknown>;
  asker: Asker;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

export type SharedRead = ReturnType<typeof shareReads>;

/** Members' questions. Those that come together share a request, and an answer serves all who ask within `keptMs`. */
export function shareReads(hub: Hub, uptime: () => number) {
  const waiting: Waiting[] = [];
  const visitors = createRateLimit<string>(uptime, PER_VISITOR.atOnce, PER_VISITOR.everyMs);
  const answers = new Map<string, { value: Promise<unknown>; until: number }>();

  async function sendAll(batch: Waiting[]): Promise<void> {
    try {
      const values = await hub.send(batch.map(({ field }) => field));
      for (const [at, { resolve }] of batch.entries()) resolve(values[at]);
    } catch (error) {
      // One field that fails voids the others.
      const isShared = batch.length > 1 && error instanceof HubTrouble && error.trouble === "failed";
      for (const { asker, field, resolve, reject } of batch) {
        if (isShared) hub.ask(asker, field).then(([value]) => resolve(value), reject);
        else reject(error);
      }
    }
  }

  /** One turn is awaited for each five that wait in a lane. Whoever has come by then goes along. */
  async function takeTurn(asker: Asker): Promise<void> {
    const take = () => {
      const batch = waiting.filter((one) => one.asker.lane === asker.lane).slice(0, MOST_FIELDS);
      for (const one of batch) waiting.splice(waiting.indexOf(one), 1);
      return batch;
    };
    try {
      await Promise.all([hub.enter(asker), new Promise(setImmediate)]);
      await sendAll(take());
    } catch (error) {
      for (const { reject } of take()) reject(error);
    }
  }

  function ask(given: Asker, field: Field<unknown>): Promise<unknown> {
    const network = currentVisitor().at(-1);
    const asker: Asker = network === undefined || visitors.take(network) ? given : { ...given, lane: "background" };
    return new Promise((resolve, reject) => {
      const ahead = waiting.filter((one) => one.asker.lane === asker.lane).length;
      waiting.push({ field, asker, resolve, reject });
      if (ahead % MOST_FIELDS === 0) void takeTurn(asker);
    });
  }

  return <Value>(asker: Asker, field: Field<Value>, keptMs: (value: Value) => number): Promise<Value> => {
    const key = JSON.stringify([asker.lane, field.name, field.args, field.selection.length]);
    const known = answers.get(key);
    if (known && known.until > uptime()) return known.value as Promise<Value>;

    const answer = { value: ask(asker, field) as Promise<Value>, until: Number.POSITIVE_INFINITY };
    answers.delete(key);
    answers.set(key, answer);
    const [oldest] = answers.keys();
    if (oldest && answers.size > MOST_KEPT) answers.delete(oldest);
    const expire = (ms: number) => {
      answer.until = uptime() + ms;
      // A proposal's text is not worth keeping in memory until it is crowded out.
      setTimeout(() => answers.get(key) === answer && answers.delete(key), ms).unref();
    };
    answer.value.then(
      (value) => expire(keptMs(value)),
      () => expire(0),
    );
    return answer.value;
  };
}
