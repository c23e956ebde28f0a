import { id, zeroPadValue } from "ethers";
import type { Transfer } from "../../governance/figures/treasury.ts";
import { type Address, type Hex, ZERO_ADDRESS } from "../../governance/hex.ts";
import { toAddress, wordAt } from "../abi.ts";
import type { Log, LogQuery } from "../chain.ts";

export const TRANSFER = id("Transfer(address,address,uint256)");
export const SINGLE = id("TransferSingle(address,address,address,uint256,uint256)");
export const BATCH = id("TransferBatch(address,address,address,uint256[],uint256[])");
/** WETH9 logs these instead of a mint and a burn. */
const WRAP = id("Deposit(address,uint256)");
const UNWRAP = id("Withdrawal(address,uint256)");
export const TRANSFER_TOPICS = [TRANSFER, SINGLE, BATCH, WRAP, UNWRAP];
/** Anyone can log a batch, so only this many of its items are kept. */
const MOST_ITEMS = 100;

interface Move {
  from: Address | null;
  to: Address | null;
  amount: bigint;
  tokenId: bigint | null;
}

/** A filter cannot say "this topic or that one", so it takes three to find all that moves to or from an account. */
export function transferFilters(account: Address): LogQuery["topics"][] {
  const own = [zeroPadValue(account, 32)];
  return [
    [[TRANSFER, WRAP, UNWRAP], own],
    [[TRANSFER, SINGLE, BATCH], null, own],
    [[SINGLE, BATCH], null, null, own],
  ];
}

function listAt(data: Hex, index: number, most: number): bigint[] {
  const lengthAt = Number(wordAt(data, index)) / 32;
  const length = Math.min(Number(wordAt(data, lengthAt)), most);
  return Array.from({ length }, (_, at) => wordAt(data, lengthAt + 1 + at));
}

/** Throws a `RangeError` if the data is too short. */
function movesOf({ topics, data }: Pick<Log, "topics" | "data">, most: number): Move[] {
  const [first = null, second = null, third = null] = topics.slice(1).map((topic) => toAddress(BigInt(topic)));
  const coins = (from: Address | null, to: Address | null) => [{ from, to, amount: wordAt(data, 0), tokenId: null }];
  switch (topics[0]) {
    case TRANSFER:
      return topics[3] ? [{ from: first, to: second, amount: 1n, tokenId: BigInt(topics[3]) }] : coins(first, second);
    case WRAP:
      return coins(ZERO_ADDRESS, first);
    case UNWRAP:
      return coins(first, ZERO_ADDRESS);
    case SINGLE:
      return [{ from: second, to: third, amount: wordAt(data, 1), tokenId: wordAt(data, 0) }];
    default: {
      const amounts = listAt(data, 1, most);
      return listAt(data, 0, most).map((tokenId, at) => ({
        from: second,
        to: third,
        amount: amounts[at] ?? 0n,
        tokenId,
      }));
    }
  }
}

/** What a log with one of the topics of a transfer moves. Nothing, if it is malformed. */
export function wellFormedMovesOf(log: Pick<Log, "topics" | "data">, most = MOST_ITEMS): Move[] {
  try {
    return movesOf(log, most);
  } catch (error) {
    if (error instanceof RangeError) return [];
    throw error;
  }
}

/** Some wrappers log both a deposit and a mint. */
export function withoutEchoes(logs: Log[]): Log[] {
  const callOf = (log: Log) => `${log.address} ${log.transactionHash}`;
  const plain = new Set(logs.filter(({ topics }) => topics[0] === TRANSFER).map(callOf));
  return logs.filter((log) => !((log.topics[0] === WRAP || log.topics[0] === UNWRAP) && plain.has(callOf(log))));
}

/** Leaves out what is malformed, and transfers of nothing, which anyone can make a real token log in another's name. */
export function decodeTransfers(logs: Log[], account: Address): Transfer[] {
  return withoutEchoes(logs).flatMap((log) =>
    wellFormedMovesOf(log).flatMap(({ from, to, amount, tokenId }, item): Transfer[] => {
      if (from === null || to === null || amount === 0n || (from === account) === (to === account)) return [];
      const { address: token, blockNumber: block, logIndex, timestamp: time, transactionHash } = log;
      const [direction, counterparty] = to === account ? (["in", from] as const) : (["out", to] as const);
      return [{ token, tokenId, amount, direction, counterparty, block, logIndex, item, time, transactionHash }];
    }),
  );
}
