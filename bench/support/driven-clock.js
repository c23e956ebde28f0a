// Preloaded into a Gavel whose time stands still until the parent moves it. It is JavaScript, as probe.js is.
import { subscribe } from "node:diagnostics_channel";
import { EventEmitter } from "node:events";
import { syncBuiltinESMExports } from "node:module";
import timers from "node:timers";
import promises from "node:timers/promises";

/** A wait this short only yields to other work, so it takes no time. */
const NO_WAIT_MS = 1;
const MachineDate = Date;
const epoch = Number(process.env.CLOCK_EPOCH_MS);
/** @type {Set<Timer>} */
const waiting = new Set();
let elapsed = 0;
let inFlight = 0;
let onLanding = () => {};

class Timer {
  dueAt = 0;

  /** @param {() => void} run @param {number} ms @param {boolean} repeats */
  constructor(run, ms, repeats) {
    this.run = run;
    this.ms = ms > NO_WAIT_MS ? ms : 0;
    this.repeats = repeats;
    this.refresh();
  }

  refresh() {
    this.dueAt = elapsed + this.ms;
    waiting.add(this);
    if (this.ms === 0 && !this.repeats) setImmediate(() => this.fire());
    return this;
  }

  fire() {
    if (!waiting.delete(this)) return;
    if (this.repeats) this.refresh();
    this.run();
  }

  ref = () => this;
  unref = () => this;
}

/** @param {boolean} repeats */
function setter(repeats) {
  /** @type {(run: (...args: unknown[]) => void, ms?: number, ...args: unknown[]) => Timer} */
  return (run, ms = 0, ...args) => new Timer(() => run(...args), ms, repeats);
}

/** @param {number} ms @param {unknown} value @param {{ signal?: AbortSignal }} options */
function sleep(ms, value, { signal } = {}) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = () => waiting.delete(timer) && reject(signal?.reason);
    const end = () => {
      signal?.removeEventListener("abort", abort);
      resolve(value);
    };
    const timer = new Timer(end, ms, false);
    signal?.addEventListener("abort", abort);
  });
}

const clear = (/** @type {Timer} */ timer) => void waiting.delete(timer);
const driven = { setTimeout: setter(false), setInterval: setter(true), clearTimeout: clear, clearInterval: clear };
Object.assign(globalThis, driven);
Object.assign(timers, driven);
Object.assign(promises, { setTimeout: sleep });
syncBuiltinESMExports();

const now = () => epoch + elapsed;
performance.now = () => elapsed;
globalThis.Date = new Proxy(MachineDate, {
  construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
  get: (target, name) => (name === "now" ? now : Reflect.get(target, name)),
});

// Time waits for every answer, so neither the figures nor a time-out depend on how busy the machine is.
function land() {
  inFlight--;
  onLanding();
}
/** @type {WeakSet<object>} */
const requests = new WeakSet();
const requestIn = (/** @type {unknown} */ message) =>
  /** @type {{ request: { upgrade: unknown } }} */ (message).request;
subscribe("undici:request:create", (message) => {
  requests.add(requestIn(message));
  inFlight++;
});
for (const end of ["trailers", "error"]) {
  subscribe(`undici:request:${end}`, (message) => requests.delete(requestIn(message)) && land());
}
subscribe("http.client.request.created", (message) => {
  const { request } = /** @type {{ request: import("node:http").ClientRequest }} */ (message);
  inFlight++;
  request.once("close", land);
});

/** Calls `note` with the arguments of each use of a method. @type {(target: object, name: string, note: (...args: unknown[]) => void) => void} */
function watch(target, name, note) {
  const original = Reflect.get(target, name);
  Reflect.set(
    target,
    name,
    /** @this {object} @param {unknown[]} args */
    function (...args) {
      note.apply(this, args);
      return original.apply(this, args);
    },
  );
}
const isCallOrAnswer = (/** @type {unknown} */ data) => String(data).startsWith('{"jsonrpc":"2.0","id"');
// Gavel has its own copy of `ws` built in, so a WebSocket is known only by what it does.
watch(
  EventEmitter.prototype,
  "emit",
  /** @this {object} */
  function (event, data) {
    if (!("ping" in this)) return;
    if (event === "pong" || (event === "message" && isCallOrAnswer(data))) land();
    if (event !== "open") return;
    watch(this, "send", (sent) => isCallOrAnswer(sent) && inFlight++);
    watch(this, "ping", () => inFlight++);
  },
);

/** Resolves once nothing but a timer could give the process more to do. */
async function settle() {
  for (let calmTurns = 0; calmTurns < 2; ) {
    if (inFlight > 0) await new Promise((resolve) => (onLanding = () => resolve(undefined)));
    await promises.setImmediate();
    const isBusy = inFlight > 0 || process.getActiveResourcesInfo().includes("Immediate");
    calmTurns = isBusy ? 0 : calmTurns + 1;
  }
}

process.on("message", async (/** @type {{ elapsedMs?: number }} */ { elapsedMs }) => {
  if (elapsedMs === undefined) return;
  await settle();
  elapsed = elapsedMs;
  const due = [...waiting].filter(({ dueAt }) => dueAt <= elapsed).sort((a, b) => a.dueAt - b.dueAt);
  for (const timer of due) timer.fire();
  await settle();
  process.send?.({ elapsedMs });
});
