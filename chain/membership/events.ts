import { id, zeroPadValue } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Sighting } from "../../governance/signing/sending.ts";
import { wordAt } from "../abi.ts";
import type { Chain, Log } from "../chain.ts";

/** Some free nodes give ten blocks a page, and a page that waits must not cost more the longer it waits. */
const PAGES_READ = 2;
const ONE_WORD = 2 + 64;

const TOPICS = {
  bought: id("Bought(address,address,uint256,uint256)"),
  claimed: id("Claimed(address,uint256)"),
  allocated: id("AllocationClaimed(address,uint256)"),
  staked: id("Staked(address,uint256)"),
  unstaked: id("Unstaked(address,uint256,uint256)"),
  withdrawn: id("Withdrawn(address,address,uint256)"),
};

export interface EventQuery {
  contract: Address;
  event: keyof typeof TOPICS;
  /** Its indexed arguments, in order. */
  accounts: Address[];
  amount: bigint;
}

type Placed = Pick<Log, "address" | "topics" | "data" | "transactionHash" | "blockNumber">;

const topicsOf = ({ event, accounts }: EventQuery) => [TOPICS[event], ...accounts.map((it) => zeroPadValue(it, 32))];

/** The logs that are that event. */
export function eventsAmong(logs: Placed[], query: EventQuery): Sighting[] {
  const wanted = topicsOf(query);
  const counts = new Map<Hex, number>();
  return logs
    .filter(
      ({ address, topics, data }) =>
        address.toLowerCase() === query.contract &&
        wanted.every((topic, index) => topics[index]?.toLowerCase() === topic) &&
        data.length >= ONE_WORD &&
        wordAt(data, 0) === query.amount,
    )
    .map(({ transactionHash: hash, blockNumber: block }) => {
      const nth = counts.get(hash) ?? 0;
      counts.set(hash, nth + 1);
      return { hash, nth, block };
    });
}

/**
 * Looks for events of a membership contract, newest blocks first, in a bounded number of requests. `complete` tells
 * whether every block was read, and so whether finding nothing proves anything.
 */
export async function findEvents(
  chain: Chain,
  query: EventQuery,
  { from, to }: { from: number; to: number },
): Promise<{ found: Sighting[]; complete: boolean }> {
  const found: Sighting[] = [];
  if (from > to) return { found, complete: true };
  const topics = topicsOf(query).map((topic) => [topic]);
  let read = 0;
  for await (const page of chain.logs({ addresses: [query.contract], topics, from, to, newestFirst: true })) {
    found.push(...eventsAmong(page.logs, query));
    if (++read === PAGES_READ) return { found, complete: page.from <= from };
  }
  return { found, complete: true };
}
