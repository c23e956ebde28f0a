import { useState } from "preact/hooks";

/** A part of the view that is kept in the page's address, so that Back, a reload and a copied link all keep it. */
export function useParam(name: string): [string | null, (value: string | null) => void] {
  const [, redraw] = useState({});
  function set(value: string | null): void {
    setParam(name, value);
    redraw({});
  }
  return [new URLSearchParams(location.search).get(name), set];
}

export function setParam(name: string, value: string | null): void {
  const url = new URL(location.href);
  if (value === null) url.searchParams.delete(name);
  else url.searchParams.set(name, value);
  history.replaceState(history.state, "", url);
}

/** Whether a folded part is open. */
export function useUnfolded(name: string): [boolean, (isOpen: boolean) => void] {
  const [value, set] = useParam(name);
  return [value === "all", (isOpen) => set(isOpen ? "all" : null)];
}

/** The chosen one of a list's filters. Choosing another starts the list again from its first rows. */
export function useFilter<Value extends string>(name: string, values: readonly Value[], usual: Value) {
  const [given, set] = useParam(name);
  function choose(value: Value): void {
    setParam(rowsParam(name), null);
    set(value);
  }
  return [values.find((value) => value === given) ?? usual, choose] as const;
}

export const rowsParam = (list: string) => `${list}-rows`;
