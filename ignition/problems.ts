import { Refusal } from "../governance/refusal.ts";

/** A place in the DAO file, as its keys, or a ready-made one such as "holders.csv, line 4". */
export type Place = PropertyKey[] | string;

/** Gathers what is wrong with a DAO file, so that its author can mend it all in one go. */
export interface Problems {
  add(place: Place, message: string): void;
  /** What `read` returns. If it refuses, that is noted and `fallback` stands in. */
  attempt<Value>(place: Place, fallback: Value, read: () => Value): Value;
  name(place: Place): string;
  refuseIfAny(): void;
}

/** Names the file and line of a path, like "dao.json, line 7". */
export type Locate = (path: PropertyKey[]) => string;

const MAX_SHOWN = 20;

export function gatherProblems(locate?: Locate): Problems {
  const found: string[] = [];

  function name(place: Place): string {
    if (typeof place === "string") return place;
    const keys = place.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
    if (!locate) return keys.slice(1);
    return keys ? `${locate(place)} (${keys.slice(1)})` : locate(place);
  }

  function add(place: Place, message: string): void {
    // Messages quote the file, which may hold terminal codes, or a private key pasted in the wrong place.
    const harmless = message.replace(/\p{Cc}/gu, " ").replace(/[\da-f]{50,}/gi, "…");
    found.push([name(place), harmless].filter(Boolean).join(": "));
  }

  return {
    add,
    name,
    attempt(place, fallback, read) {
      try {
        return read();
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        add(place, error.message);
        return fallback;
      }
    },
    refuseIfAny() {
      if (found.length === 0) return;
      const more = found.length > MAX_SHOWN ? [`…and ${found.length - MAX_SHOWN} more.`] : [];
      throw new Refusal([...found.slice(0, MAX_SHOWN), ...more].join("\n"));
    },
  };
}
