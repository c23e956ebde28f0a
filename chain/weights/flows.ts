import { type Address, ZERO_ADDRESS } from "../../governance/hex.ts";
import type { WeightBy } from "../../governance/polls/weight.ts";
import { readerOf } from "../abi.ts";
import { type Chain, headOf, type Log, type LogFilter } from "../chain.ts";
import { unlessDeclined } from "../errors.ts";
import { TRANSFER_TOPICS, wellFormedMovesOf, withoutEchoes } from "../treasury/transfers.ts";
import { readBalances } from "./read-weights.ts";

/* Where a node keeps no old state, an old balance is a newer one less all that has flowed in since. */

const MOST_BY_RECEIPTS = 64;

type Holding = WeightBy<"holding">;

/** What each account has gained, less what it has lost. The zero address loses what is minted. */
export type Flows = Map<Address, bigint>;

/** The flows from just after a poll's block up to `block`. */
export interface Ledger {
  block: number;
  flows: Flows;
}

export const transfersOf = ({ contract }: Holding): LogFilter => ({ addresses: [contract], topics: [TRANSFER_TOPICS] });

/** Adds these logs to `flows`. `null` if one of them does not say whom it is about. */
export function flowsIn({ tokenId }: Holding, logs: Log[], flows: Flows = new Map()): Flows | null {
  const add = (account: Address, amount: bigint) => flows.set(account, (flows.get(account) ?? 0n) + amount);
  for (const log of withoutEchoes(logs)) {
    for (const { from, to, amount, tokenId: moved } of wellFormedMovesOf(log, log.data.length / 64)) {
      if (from === null || to === null) return null;
      if (tokenId !== null && moved !== BigInt(tokenId)) continue;
      add(from, -amount);
      add(to, amount);
    }
  }
  return flows;
}

/** Balances at the ledger's block if the node has them, and otherwise at its newest, with the ledger brought up to that. */
async function balancesNear(chain: Chain, weight: Holding, ledger: Ledger, accounts: Address[]) {
  const settled = ledger.block > weight.block && (await readBalances(chain, weight, accounts, ledger.block));
  if (settled) return { ...ledger, balances: settled };
  const head = await headOf(chain);
  if (head.number < ledger.block || head.number - ledger.block > MOST_BY_RECEIPTS) return null;
  const balances = await readBalances(chain, weight, accounts, head.number);
  const logs: Log[] = [];
  for (let block = ledger.block + 1; block <= head.number; block++)
    logs.push(...(await chain.receiptLogs(transfersOf(weight), block)));
  const flows = flowsIn(weight, logs, new Map(ledger.flows));
  const isSameBranch = (await chain.block(head.number))?.hash === head.hash;
  return balances && flows && isSameBranch ? { block: head.number, flows, balances } : null;
}

/**
 * Works out what accounts held at a poll's block. It gives `null` unless the same sum comes right for the supply, and for
 * the `witnesses`, whose old balances are known. A token that rebases fails that. A missed transfer shows only if it touches them.
 */
export async function weighByFlows(
  chain: Chain,
  weight: Holding,
  ledger: Ledger,
  accounts: Address[],
  witnesses = new Map<Address, bigint>(),
): Promise<Map<Address, bigint> | null> {
  const near = await unlessDeclined(
    balancesNear(chain, weight, ledger, [...new Set([...accounts, ...witnesses.keys()])]),
  );
  if (!near) return null;
  const before = (account: Address) => (near.balances.get(account) ?? 0n) - (near.flows.get(account) ?? 0n);
  if (accounts.some((account) => before(account) < 0n)) return null;
  if ([...witnesses].some(([account, known]) => before(account) !== known)) return null;
  if (weight.supply !== null) {
    const supply = await unlessDeclined(readerOf(chain, weight.contract, near.block).uint("totalSupply()"));
    if (supply !== BigInt(weight.supply) - (near.flows.get(ZERO_ADDRESS) ?? 0n)) return null;
  }
  return new Map(accounts.map((account) => [account, before(account)]));
}
