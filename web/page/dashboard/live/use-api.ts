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
const LONGEST_REST_MS = 30_000;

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
}

const unixNow = () => Math.floor(Date.now() / 1000);

/** Keeps an answer current, one reading at a time. A new `key` has it read again, with the old answer in view. */
export function useLive<Reply extends object>(
  key: string,
  read: () => Promise<Reply | Problem>,
  { on, initial }: Asking<Reply>,
): Asked<Reply> {
  const [state, setState] = useState({
    reply: initial,
    problem: undefined as string | undefined,
    readAt: unixNow(),
    isSlow: false,
  });
  const again = useRef(() => {});
  const isGiven = useRef(initial !== undefined);

  useEffect(() => {
    const job = { isWanted: true, isBusy: false, isDue: false, tries: 0 };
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
      update({
        isSlow: false,
        ...(hasFailed ? { problem: answer.problem } : { reply: answer, problem: undefined, readAt }),
      });
      const restMs = hasFailed
        ? answer.passing && RETRY_MS
        : "loading" in answer && answer.loading === true && WHILE_LOADING_MS;
      job.tries = restMs ? job.tries + 1 : 0;
      if (job.isDue) await ask();
      else if (restMs)
        timer = setTimeout(
          () => (document.hidden && on.length > 0) || ask(),
          Math.min(LONGEST_REST_MS, restMs * 1.3 ** (job.tries - 1)),
        );
    }

    again.current = ask;
    if (!isGiven.current) void ask();
    isGiven.current = false;
    return () => {
      job.isWanted = false;
      clearTimeout(timer);
    };
  }, [key]);

  useEffect(() => (on.length > 0 ? listenFor(on, () => again.current()) : undefined), [on.join()]);

  const asked = { ...state, retry: () => again.current() };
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
