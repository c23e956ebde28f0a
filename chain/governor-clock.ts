import { clocksAt } from "../governance/governor/clock.ts";
import type { ClockKind } from "../governance/governor/profile.ts";
import type { Address } from "../governance/hex.ts";
import { type ContractReader, readerOf } from "./abi.ts";
import { type Chain, headOf } from "./chain.ts";

/** How far `clock()` may be from a block read a moment apart, perhaps from another node, and still be that clock. */
const SLACK: Record<ClockKind, number> = { timestamp: 86_400, block: 10_000, "l1-block": 10_000 };

/** How long one unit of a clock lasts, at the chain's measured pace. */
export async function secondsPerTick(chain: Pick<Chain, "blockSeconds">, clock: ClockKind): Promise<number> {
  if (clock === "timestamp") return 1;
  const { own, l1 } = await chain.blockSeconds();
  return clock === "l1-block" ? (l1 ?? own) : own;
}

/** Calls a function of a timepoint with the newest one that has passed on the contract's own clock. */
export async function readJustPast(chain: Chain, address: Address, signature: string): Promise<bigint | null> {
  const head = await headOf(chain);
  // Both at one block: to a backend that lags, another's "just past" is the future, and the call would revert.
  const contract = readerOf(chain, address, head.number);
  const now = (await contract.uint("clock()")) ?? BigInt(head.l1Number ?? head.number);
  return contract.uint(signature, now - 1n);
}

/**
 * Tells the clock by its reading, because `CLOCK_MODE` says "blocknumber" for both of Arbitrum's block numbers.
 * `certain` is false where the reading is near none of the chain's clocks.
 */
export async function findClock(
  chain: Chain,
  governor: ContractReader,
): Promise<{ clock: ClockKind; certain: boolean }> {
  const [head, reading] = await Promise.all([headOf(chain), governor.uint("clock()")]);
  const seenByContracts = head.l1Number === null ? "block" : "l1-block";
  if (reading === null) return { clock: seenByContracts, certain: true };

  const distance = (kind: ClockKind) => Math.abs(clocksAt(head)[kind] - Number(reading));
  const kinds: ClockKind[] = [seenByContracts, "block", "timestamp"];
  const clock = kinds.reduce((best, kind) => (distance(kind) < distance(best) ? kind : best));
  return { clock, certain: distance(clock) <= SLACK[clock] };
}
