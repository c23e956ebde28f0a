import { id, zeroPadValue } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import { wordAt } from "../abi.ts";
import type { Chain } from "../chain.ts";

/** Some free nodes give ten blocks a page, and a page that waits must not cost more the longer it waits. */
const PAGES_READ = 2;
const ONE_WORD = 2 + 64;

const TOPICS = {
  bought: id("Bought(address,address,uint256,uint256)"),
  claimed: id("Claimed(address,uint256)"),
  staked: id("Staked(address,uint256)"),
  unstaked: id("Unstaked(address,uint256,uint256)"),
  withdrawn: id("Withdrawn(address,address,uint256)"),
};

export interface EventQuery {
  contract: Address;
  event: keyof typeof TOPICS;
  /** Its indexed arguments, in order. */
  accounts: Address[];
  /** Any amount will do, if absent. */
  amount?: bigint | null;
  afterBlock: number;
  head: number;
}

/** `complete` tells whether every block was read, and so whether finding nothing proves anything. */
export type Search = { found: { amount: bigint; hash: Hex }; complete: true } | { found: null; complete: boolean };

/** Looks for an event of a membership contract, newest blocks first, in a bounded number of requests. */
export async function findEvent(chain: Chain, query: EventQuery): Promise<Search> {
  const from = query.afterBlock + 1;
  if (from > query.head) return { found: null, complete: true };
  const topics = [TOPICS[query.event], ...query.accounts.map((account) => zeroPadValue(account, 32))];
  const pages = chain.logs({
    addresses: [query.contract],
    topics: topics.map((topic) => [topic]),
    from,
    to: query.head,
    newestFirst: true,
  });

  let read = 0;
  for await (const page of pages) {
    const log = page.logs.findLast(
      ({ data }) => data.length >= ONE_WORD && (!query.amount || wordAt(data, 0) === query.amount),
    );
    if (log) return { found: { amount: wordAt(log.data, 0), hash: log.transactionHash }, complete: true };
    if (++read === PAGES_READ) return { found: null, complete: page.from <= from };
  }
  return { found: null, complete: true };
}
