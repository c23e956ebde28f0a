import { useState } from "preact/hooks";

/*
 * What a reader has typed or allowed on this visit to a page. It survives Back and a reload, but is no part of the address,
 * so nobody can send a link that has it filled in.
 */

/** Names this entry of the browser's history. Its values are stored apart, as Safari limits how often an entry may change. */
function visitId(): string {
  if (!history.state?.visit) history.replaceState({ ...history.state, visit: `${Date.now()} ${Math.random()}` }, "");
  return history.state.visit;
}

export function recall<Value>(name: string, usual: Value): Value {
  try {
    return JSON.parse(sessionStorage.getItem(`${visitId()} ${name}`) ?? "null") ?? usual;
  } catch {
    return usual;
  }
}

export function remember(name: string, value: unknown): void {
  try {
    sessionStorage.setItem(`${visitId()} ${name}`, JSON.stringify(value));
  } catch {
    // A browser that refuses storage only forgets it sooner.
  }
}

export function useRemembered<Value>(name: string, usual: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState(() => recall(name, usual));
  function set(next: Value): void {
    remember(name, next);
    setValue(() => next);
  }
  return [value, set];
}
