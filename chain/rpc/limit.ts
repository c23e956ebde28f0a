const GROWTH = 4;
const FIRST_PATIENCE = 4;
const LAST_PATIENCE = 256;

/** How much a node takes at once, in blocks or in addresses, learnt from what it accepts and refuses. */
export interface Limit {
  /** What to ask for next. */
  readonly size: number;
  /** The least that was refused, or infinity. */
  readonly tooMuch: number;
  /** What to try after `refused` was turned down with these words. */
  below(refused: number, words: string): number;
  /**
   * `accepted` worked, after `refused` did not. Only a success teaches anything, so an outage leaves no trace.
   * `room` is how many times larger the reply could have been and still be comfortable.
   */
  learn(accepted: number, refused?: number, room?: number): void;
}

/** Grows fast until refused, closes in on the cap, then tests ever more rarely whether the cap still stands. */
export function createLimit(first: number, most: number): Limit {
  let size = first;
  let fits = 0;
  let tooMuch = Number.POSITIVE_INFINITY;
  let named = 0;
  let streak = 0;
  let patience = FIRST_PATIENCE;

  function above(accepted: number): number {
    const settled = accepted === named || tooMuch - accepted <= Math.max(accepted / 8, 1);
    if (!settled) return Math.min(accepted * GROWTH, (accepted + tooMuch) / 2);
    if (++streak < patience) return accepted;
    streak = 0;
    patience = Math.min(patience * 2, LAST_PATIENCE);
    return accepted * 2;
  }

  return {
    get size() {
      return size;
    },
    get tooMuch() {
      return tooMuch;
    },
    below(refused, words) {
      const cap = namedCap(words, refused / 2);
      if (fits > 0 && fits < refused && cap <= fits) return fits;
      named = cap;
      return named || Math.ceil(refused / 2);
    },
    learn(accepted, refused, room = Number.POSITIVE_INFINITY) {
      // The short last page of a range says nothing about the limit.
      if (refused === undefined && accepted < size && room >= 1) return;
      if (accepted >= tooMuch) {
        tooMuch = Number.POSITIVE_INFINITY;
        patience = FIRST_PATIENCE;
      }
      tooMuch = Math.min(tooMuch, refused ?? tooMuch);
      fits = accepted;
      size = Math.max(1, Math.floor(Math.min(above(accepted), accepted * room, most)));
    },
  };
}

/** Most refusals name their cap ("up to a 10 block range", "limited to a 10,000 range"). A wrong guess only costs time. */
export function namedCap(words: string, most: number): number {
  const numbers = (words.match(/\b\d+(,\d{3})*\b/g) ?? []).map((digits) => Number(digits.replaceAll(",", "")));
  return Math.max(0, ...numbers.filter((number) => number <= most));
}
