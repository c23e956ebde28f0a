import { useEffect, useState } from "preact/hooks";
import { request } from "../request.ts";
import { apiUrl } from "./site.ts";

const WHILE_LOADING_MS = 1500;
const WHILE_LIVE_MS = 10_000;

export interface Asked<Reply> {
  /** The last answer. It stays when a later request fails. */
  reply: Reply | undefined;
  problem: string | undefined;
  retry(): void;
}

export interface Asking<Reply> {
  /** What the server wrote into the page, which saves the first request. */
  initial?: Reply;
  /** Whether to keep asking, as long as the page is in view. */
  live?: boolean;
}

/** Reads from the API, and again while the answer says that more is loading. Give a new path to a new component. */
export function useApi<Reply extends object>(path: string, { initial, live }: Asking<Reply> = {}): Asked<Reply> {
  const [state, setState] = useState<{ reply?: Reply; problem?: string }>({ reply: initial });
  const { reply, problem } = state;

  useEffect(() => {
    const loading = reply && "loading" in reply && reply.loading;
    const delay = !reply && !problem ? 0 : loading && !problem ? WHILE_LOADING_MS : WHILE_LIVE_MS;
    if (delay > 0 && !loading && !live) return;

    let wanted = true;
    async function ask() {
      if (document.hidden && delay > 0) return;
      const answer = await request<Reply>(apiUrl(path));
      if (wanted) setState("problem" in answer ? { reply, problem: answer.problem } : { reply: answer });
    }
    const timer = setTimeout(ask, delay);
    // Also on the way back from the signing page, when the browser shows this one as it was left.
    document.addEventListener("visibilitychange", ask);
    return () => {
      wanted = false;
      clearTimeout(timer);
      document.removeEventListener("visibilitychange", ask);
    };
  }, [path, live, state]);

  return { reply, problem, retry: () => setState({}) };
}
