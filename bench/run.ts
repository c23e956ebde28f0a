// `npm run bench -- [measure…] [--scale 0.1]`. docs/benchmarks.md gives the method of each measure.
import { cpus, loadavg, totalmem, type } from "node:os";
import { parseArgs } from "node:util";
import { measureAcknowledging } from "./acknowledge.ts";
import { measureApi } from "./api.ts";
import { measureAnvil, measureHistory } from "./history.ts";
import { measureIdle } from "./idle.ts";
import { measureLatency } from "./latency.ts";
import { measureMemory } from "./memory.ts";
import { measurePlans } from "./plans.ts";
import { measurePolls } from "./polls.ts";
import { measureRoles } from "./roles.ts";
import { measureRush } from "./rush.ts";
import { measureServers } from "./servers.ts";
import { measureSize } from "./size.ts";
import { measureSnapshot } from "./snapshot.ts";
import { measureSoak } from "./soak.ts";
import { seconds } from "./support/figures.ts";
import type { Bench, Measure, Row } from "./support/measure.ts";
import { votedDaos } from "./support/voted-daos.ts";
import { measureTrips } from "./trips.ts";
import { measureVisitors } from "./visitors.ts";

const USUAL: Record<string, Measure> = {
  history: measureHistory,
  anvil: measureAnvil,
  trips: measureTrips,
  acknowledge: measureAcknowledging,
  latency: measureLatency,
  idle: measureIdle,
  plans: measurePlans,
  servers: measureServers,
  rush: measureRush,
  memory: measureMemory,
  api: measureApi,
  visitors: measureVisitors,
  snapshot: measureSnapshot,
  polls: measurePolls,
  roles: measureRoles,
  size: measureSize,
};
const MEASURES = new Map(Object.entries({ ...USUAL, soak: measureSoak }));

function refuse(problem: string): never {
  console.error(`${problem}\nUsage: npm run bench -- [${[...MEASURES.keys()].join(" | ")}]… [--scale 0.1]`);
  process.exit(2);
}

function readArguments() {
  try {
    const options = { scale: { type: "string", default: "1" } } as const;
    const { positionals, values } = parseArgs({ options, allowPositionals: true });
    const scale = Number(values.scale);
    if (!(scale >= 0.05 && scale <= 3)) refuse("--scale must be from 0.05 to 3.");
    const names = positionals.length > 0 ? positionals : Object.keys(USUAL);
    const measures = names.map((name) => ({
      name,
      run: MEASURES.get(name) ?? refuse(`No measure is called ${name}.`),
    }));
    return { scale, measures };
  } catch (error) {
    return refuse((error as Error).message);
  }
}

function tableOf(rows: Row[]): string {
  const verdict = ({ holds }: Row) => (holds === null ? "" : holds ? "yes" : "**no**");
  const lines = rows.map((row) => `| ${row.measure} | ${row.target} | ${row.result} | ${verdict(row)} |`);
  return ["| Measure | Target | Result | Holds |", "|---|---|---|---|", ...lines].join("\n");
}

const { scale, measures } = readArguments();
const [load = 0] = loadavg();
await using cleanUp = new AsyncDisposableStack();
const bench: Bench = { size: (full) => Math.ceil(full * scale), votedDao: votedDaos(cleanUp) };
const rows: Row[] = [];

for (const { name, run } of measures) {
  const began = performance.now();
  try {
    const found = await run(bench);
    for (const { measure, result } of found) console.error(`  ${measure}: ${result}`);
    rows.push(...found);
  } catch (error) {
    console.error(error);
    rows.push({ measure: name, target: "Runs to its end", result: "Failed: see the error above", holds: false });
  }
  console.error(`Measured ${name} in ${seconds(performance.now() - began)}.`);
}

const hardware = `${cpus().length} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(`\n${tableOf(rows)}\n`);
console.log(`${hardware}, ${type()}, Node ${process.versions.node}. Load average before the run: ${load.toFixed(1)}.`);
if (scale !== 1) console.log(`A trial at ${scale} times the full sizes, which proves no target.`);
if (rows.some(({ holds }) => holds === false)) process.exitCode = 1;
