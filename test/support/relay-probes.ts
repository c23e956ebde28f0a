import { parseUnits, Transaction } from "ethers";
import { expect } from "vitest";
import { RELAYER } from "./relay.ts";
import { queryOf } from "./rows.ts";

export const MINUTE = 60_000;

/** Ways to watch and disturb the relayer of a stage. */
export function relayProbes(stage) {
  const sql = (text) => queryOf(stage, text);
  const paramsOf = (wanted) => stage.rpc.calls.filter(({ method }) => method === wanted).map(({ params }) => params);

  return {
    sql,
    paramsOf,
    lastJob: async () => (await sql("select * from relay_jobs order by id desc limit 1"))[0],
    settled: () => expect.poll(() => sql("select id from relay_jobs where state in ('queued', 'sent')")).toEqual([]),
    broadcasts: () => paramsOf("eth_sendRawTransaction").map(([raw]) => Transaction.from(raw)),
    logged: (text) => stage.logged.filter((line) => line.includes(text)).length,
    /** Moves Gavel's clock a minute at a time until `done`. */
    minutesPass: (done) => expect.poll(async () => (await done()) || stage.wait(MINUTE), { interval: 150 }).toBe(true),
  };
}

/** Sends a transaction from the relayer's key behind its back. */
export async function useTheKey({ node, stranger }, nonce, fee = parseUnits("40", "gwei")) {
  const transaction = { to: stranger, chainId: 31337, nonce, gasLimit: 30_000 };
  const raw = await RELAYER.signTransaction({ ...transaction, maxFeePerGas: fee, maxPriorityFeePerGas: fee });
  return node.rpc("eth_sendRawTransaction", raw);
}
