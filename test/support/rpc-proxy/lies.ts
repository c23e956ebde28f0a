import { toQuantity } from "ethers";
import type { Faults, LogLie } from "./faults.ts";
import { cut, type Log, type LogQuery, matches, renumbered } from "./logs.ts";
import { read } from "./upstream.ts";

const STRANGER = "0x000000000000000000000000000000000000dead";
const STRAY_BLOCKS = 20;
const STRAYS = 3;

/** The wrong answer in place of `logs`, or null if this lie would leave them as they are. */
export async function lieAbout(
  lie: LogLie,
  logs: Log[],
  query: LogQuery,
  faults: Faults,
  upstream: string,
): Promise<Log[] | null> {
  if (lie === "foreign-logs") {
    const lookalikes = logs.slice(0, 1).map((log) => ({ ...log, address: STRANGER }));
    const foreign = [...lookalikes, ...(await recentLogs(upstream))].filter((log) => !matches(query, log));
    const added = await renumbered(faults, upstream, foreign.slice(0, STRAYS));
    return added.length > 0 ? [...added, ...logs] : null;
  }
  if (logs.length === 0) return null;
  const keeping = (kept: Log[]) => {
    const left = logs.filter((log) => kept.includes(log) || faults.random?.spares?.(log));
    return left.length < logs.length ? left : null;
  };
  if (lie === "empty-logs") return keeping([]);
  if (lie === "repeated-logs") return [...logs, ...logs];
  if (logs.length === 1) return null;
  if (lie === "cut-logs") return keeping(cut({ ...faults, cutAt: Math.floor(logs.length / 2) }, logs));
  return [...logs.filter((_, index) => index % 2 === 1).reverse(), ...logs.filter((_, index) => index % 2 === 0)];
}

/** Of any contract, newest first. */
async function recentLogs(upstream: string): Promise<Log[]> {
  const from = Math.max(Number(await read(upstream, "eth_blockNumber")) - STRAY_BLOCKS, 0);
  return (await read<Log[]>(upstream, "eth_getLogs", { fromBlock: toQuantity(from), toBlock: "latest" })).reverse();
}
