import { useEffect, useRef, useState } from "preact/hooks";
import type { Topic } from "../../../../governance/api/topics.ts";
import type { DaoSummary } from "../../../../governance/api/v2.ts";
import { type Problem, request } from "../../request.ts";
import { apiUrl, daoPath } from "../site.ts";
import { listenFor } from "./changes.ts";
import { useVouching } from "./freshness.tsx";

const WHILE_LOADING_MS = 1500;
const RETRY_MS = 5000;
/** A reading that takes this long is owned up to. */
const SLOW_MS = 1500;
const DEAR_REST_MS = 60_000;

export interface Asked<Reply> {
  /** The last answer. It stays when a later request fails. */
  reply: Reply | undefined;
  problem: string | undefined;
  /** When the answer was asked for, in Unix seconds. */
  readAt: number;
  isSlow: boolean;
  retry(): void;
}

export interface Asking<Reply> {
  /** The changes after which to read it again. */
  on: Topic[];
  /** What the server wrote into the page, which is shown meanwhile. */
  initial?: Reply | undefined;
  /** Each reading costs calls to the chain, so a mere doubt seldom causes one. */
  isDear?: boolean;
}

const unixNow = () => Math.floor(Date.now() / 1000);

/** Keeps an answer current, one reading at a time. A new `key` has it read again, with the old answer in view. */
export function useLive<Reply extends object>(
  key: string,
  read: () => Promise<Reply | Problem>,
  { on, initial, isDear }: Asking<Reply>,
): Asked<Reply> {
  const [state, setState] = useState({
    reply: initial,
    problem: undefined as string | undefined,
    readAt: unixNow(),
    isSlow: false,
  });
  const again = useRef((_isKnown: boolean) => {});
  const isGiven = useRef(initial !== undefined);

  useEffect(() => {
    const job = { isWanted: true, isBusy: false, isDue: false, answeredAt: Number.NEGATIVE_INFINITY };
    let timer: ReturnType<typeof setTimeout> | undefined;
    const update = (changes: Partial<typeof state>) => job.isWanted && setState((old) => ({ ...old, ...changes }));

    async function ask(): Promise<void> {
      job.isDue = job.isBusy;
      if (job.isBusy || !job.isWanted) return;
      job.isBusy = true;
      clearTimeout(timer);
      timer = setTimeout(() => update({ isSlow: true }), SLOW_MS);
      const [readAt, answer] = [unixNow(), await read()];
      clearTimeout(timer);
      job.isBusy = false;
      const hasFailed = "problem" in answer;
      job.answeredAt = hasFailed ? Number.NEGATIVE_INFINITY : performance.now();
      update({
        isSlow: false,
        ...(hasFailed ? { problem: answer.problem } : { reply: answer, problem: undefined, readAt }),
      });
      const restMs = hasFailed
        ? answer.passing && RETRY_MS
        : "loading" in answer && answer.loading === true && WHILE_LOADING_MS;
      if (job.isDue) await ask();
      else if (restMs) timer = setTimeout(() => document.hidden || ask(), restMs);
    }

    again.current = (isKnown) => {
      const isResting = isDear && navigator.onLine && performance.now() - job.answeredAt < DEAR_REST_MS;
      if (isKnown || !isResting) void ask();
    };
    if (!isGiven.current) void ask();
    isGiven.current = false;
    return () => {
      job.isWanted = false;
      clearTimeout(timer);
    };
  }, [key]);

  useEffect(() => listenFor(on, (isKnown) => again.current(isKnown)), [on.join()]);

  const asked = { ...state, retry: () => again.current(true) };
  useVouching(state);
  return asked;
}

/** One of the API's resources, kept current. */
export function useApi<Reply extends object>(path: string, asking: Asking<Reply>): Asked<Reply> {
  return useLive(path, () => request<Reply>(apiUrl(path)), asking);
}

/** A DAO as the server wrote it into the page, kept current. */
export function useDao<Dao extends DaoSummary>(initial: Dao): Dao {
  return useApi(daoPath(initial), { initial, on: [`record:${initial.id}`] }).reply ?? initial;
}
