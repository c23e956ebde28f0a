import type { Address, Hex } from "../../governance/hex.ts";
import type { Chain, Log } from "../chain.ts";
import { isRpcFault, RpcRefused } from "../errors.ts";
import { parseHex } from "../rpc/parse.ts";

const HOUR_MS = 3_600_000;
const NO_SUCH_METHOD = -32_601;

/** The third parameter of `eth_call`. */
export type Overrides = Record<Address, { code?: Hex; balance?: Hex; stateDiff?: Record<Hex, Hex> }>;

export type SimulatedLog = Pick<Log, "address" | "topics" | "data">;

export interface Run {
  /** As the node gave it. */
  answer: unknown;
  /** They include each transfer of the chain's currency. `null` where the node gives none. */
  logs: SimulatedLog[] | null;
}

type Request = [call: { from: Address; to: Address; data: Hex }, overrides: Overrides];

/** When `eth_simulateV1` is next tried on a chain. 0 once it has worked: a failure is then one proposal's. */
const retryAt = new WeakMap<Chain, number>();

function parseRun(blocks: unknown): Run | null {
  try {
    const [{ calls }] = blocks as [{ calls: [{ status: Hex; returnData: Hex; logs?: SimulatedLog[] }] }];
    const [{ status, returnData, logs }] = calls;
    if (Number(status) !== 1) return null;
    const parsed = (logs ?? []).map(({ address, topics, data }) => ({
      address: parseHex(address),
      topics: topics.map(parseHex),
      data: parseHex(data),
    }));
    return { answer: returnData, logs: parsed };
  } catch {
    return null;
  }
}

/** The run, or how long to do without. */
async function runWithLogs(chain: Chain, [call, stateOverrides]: Request): Promise<Run | number> {
  const plan = { blockStateCalls: [{ stateOverrides, calls: [call] }], traceTransfers: true, validation: false };
  try {
    return parseRun(await chain.request<unknown>("eth_simulateV1", [plan, "latest"])) ?? HOUR_MS;
  } catch (error) {
    if (!isRpcFault(error)) throw error;
    return error instanceof RpcRefused && error.code === NO_SUCH_METHOD ? 24 * HOUR_MS : HOUR_MS;
  }
}

/** Runs a call on changed state and keeps nothing: by `eth_simulateV1` where the node has it, else by `eth_call`. */
export async function runCall(chain: Chain, ...request: Request): Promise<Run> {
  const tried = (retryAt.get(chain) ?? 0) <= performance.now() ? await runWithLogs(chain, request) : null;
  if (tried !== null && typeof tried !== "number") {
    retryAt.set(chain, 0);
    return tried;
  }
  const [call, overrides] = request;
  const answer = await chain.request<unknown>("eth_call", [call, "latest", overrides]);
  // Only now is it known that the method was the trouble, and not the node.
  if (tried !== null && retryAt.get(chain) !== 0) retryAt.set(chain, performance.now() + tried);
  return { answer, logs: null };
}
