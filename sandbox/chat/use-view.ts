import { useEffect, useState } from "preact/hooks";
import type { View } from "../chat-server/view.ts";
import { call, type Seat } from "./api.ts";

/** The seat's view, kept current. Changes that arrive during one fetch cost one more, however many they are. */
export function useView(seat: Seat): { view?: View; problem?: string } {
  const [state, setState] = useState<{ view?: View; problem?: string }>({});

  useEffect(() => {
    let active = true;
    let queued = false;
    let latest = Promise.resolve();

    async function load() {
      queued = false;
      const next = await call<View>("view", seat).then(
        (view) => ({ view, problem: undefined }),
        (error: Error) => ({ problem: error.message }),
      );
      if (active) setState((before) => ({ ...before, ...next }));
    }

    function refresh() {
      if (!queued) latest = latest.then(load);
      queued = true;
    }

    const changes = new EventSource("/api/changes");
    changes.onmessage = refresh;
    changes.onerror = refresh;
    return () => {
      active = false;
      changes.close();
    };
  }, [seat]);

  return state;
}
