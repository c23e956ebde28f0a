import type { REST } from "discord.js";

/** Makes a field that holds a `Date` time keep its distance from the present, however that clock steps. */
function anchor<Field extends string>(holder: Record<Field, unknown>, field: Field): void {
  const offset = () => Date.now() - performance.now();
  let uptime = Number(holder[field]) - offset();
  Object.defineProperty(holder, field, {
    get: () => Math.round(uptime + offset()),
    set(time: number) {
      uptime = time - offset();
    },
  });
}

/**
 * discord.js notes by `Date` when each rate limit ends. A request that it weighs just after that clock has stepped back
 * would sleep for as long as the step, and so would every later one that has to wait for the same limit.
 */
export function keepLimitsSteady(rest: REST): void {
  anchor(rest, "globalReset");
  const { handlers } = rest;
  const file = handlers.set.bind(handlers);
  handlers.set = (id, handler) => {
    if ("reset" in handler) anchor(handler, "reset");
    return file(id, handler);
  };
}
