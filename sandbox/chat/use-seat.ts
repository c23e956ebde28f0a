import { useEffect, useState } from "preact/hooks";
import { call, type Seat } from "./api.ts";

const KEY = "gavel:member";

/** Who is looking and where, kept across a reload: the member for this tab, and the channel in its address. */
export function useSeat(): [Seat, (seat: Required<Seat>) => void] {
  const [seat, setSeat] = useState<Seat>(() => ({
    member: sessionStorage.getItem(KEY) ?? undefined,
    channel: new URLSearchParams(location.search).get("channel") ?? undefined,
  }));

  function move(to: Required<Seat>) {
    history.replaceState(null, "", `/?channel=${to.channel}`);
    setSeat(to);
  }
  return [seat, move];
}

/** Keeps this member for the tab, and makes the demo wallet sign as them: again on each return, as another tab may not. */
export function useActingAs(name: string | undefined) {
  useEffect(() => {
    if (!name) return;
    sessionStorage.setItem(KEY, name);
    // A server that cannot be reached is already reported by the view.
    const choose = () => void call("wallet", { member: name }, {}).catch(() => {});
    choose();
    addEventListener("focus", choose);
    return () => removeEventListener("focus", choose);
  }, [name]);
}
