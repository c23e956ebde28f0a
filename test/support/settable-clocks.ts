// Preloaded with `--import`, so that libraries see the same clocks as Gavel does. The parent moves them over IPC.

const MachineDate = Date;
const machineUptime = performance.now.bind(performance);
let aheadMs = Number(process.env.DATE_AHEAD_MS);
let skippedMs = 0;

const now = () => MachineDate.now() + aheadMs;

globalThis.Date = new Proxy(MachineDate, {
  construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
  apply: () => new MachineDate(now()).toString(),
  get: (target, name) => (name === "now" ? now : Reflect.get(target, name)),
});
performance.now = () => machineUptime() + skippedMs;

process.on("message", (message) => {
  aheadMs = message.aheadMs ?? aheadMs;
  skippedMs += message.skipMs ?? 0;
  process.send({ date: Date.now(), uptime: performance.now() });
});
process.channel?.unref();
