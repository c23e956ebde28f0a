import { id } from "ethers";
import type { DaoThreshold, TokenThreshold } from "../governance/daos/role-rule.ts";
import type { Address, Hex } from "../governance/hex.ts";
import { inParts } from "../governance/in-parts.ts";
import { readerOf, toAddress, wordAt } from "./abi.ts";
import type { Chain, Log } from "./chain.ts";
import { POWER_CHANGED, readPower } from "./treasury/powers.ts";
import { ACCOUNTS_PER_CALL, readTogether, type View } from "./weights/read-many.ts";

/** The events by which a voting token, ERC-20 or ERC-721, tells that a balance or a voting power has changed. */
export const HOLDING_TOPICS: Hex[] = [id("Transfer(address,address,uint256)"), POWER_CHANGED];

/** OpenZeppelin's, and Compound's. */
const POWER_GETTERS = ["getVotes(address)", "getCurrentVotes(address)"];

/** The accounts that such an event is about: sender and receiver, or the delegate. */
export function accountsIn({ topics }: Log): Address[] {
  return topics.slice(1, 3).flatMap((topic) => toAddress(BigInt(topic)) ?? []);
}

/** The account that has less after such an event, if any. */
export function poorerIn(log: Log): Address[] {
  const { topics, data } = log;
  const [first, second] = [0, 1].map((index) => (data.length >= 2 + 64 * (index + 1) ? wordAt(data, index) : null));
  // Anyone can make a token log a transfer of nothing from any account. An NFT's transfer has no data.
  const fell = topics[0] === POWER_CHANGED ? (second ?? 0n) < (first ?? 0n) : first !== 0n && topics[1] !== topics[2];
  return fell ? accountsIn({ ...log, topics: topics.slice(0, 2) }) : [];
}

/** The view that tells an account's balance. */
export function balanceView({ token }: DaoThreshold | TokenThreshold, block: number): View {
  const rest = "tokenId" in token && token.tokenId !== null ? [token.tokenId] : [];
  return {
    contract: token.address,
    signature: rest.length > 0 ? "balanceOf(address,uint256)" : "balanceOf(address)",
    rest,
    at: block,
  };
}

/** An account's balance or voting power at the end of a block. `null` if the token does not tell. */
export function readMeasure(chain: Chain, threshold: DaoThreshold | TokenThreshold, account: Address, block: number) {
  if (threshold.measure === "power") return readPower(chain, threshold.token.address, account, block);
  const { contract, signature, rest } = balanceView(threshold, block);
  return readerOf(chain, contract, block).uint(signature, account, ...rest);
}

/** The same for many accounts, in a call for each 200. It leaves out those for whom that does not tell. */
export async function readMeasures(
  chain: Chain,
  threshold: DaoThreshold | TokenThreshold,
  accounts: Address[],
  block: number,
): Promise<Map<Address, bigint>> {
  const balance = balanceView(threshold, block);
  const signatures = threshold.measure === "power" ? POWER_GETTERS : [balance.signature];
  const amounts = new Map<Address, bigint>();
  async function read(part: Address[]): Promise<void> {
    for (const signature of signatures) {
      const answers = await readTogether(chain, { ...balance, signature }, part);
      for (const [at, account] of part.entries()) {
        const amount = answers[at] ?? null;
        if (amount !== null) amounts.set(account, amount);
      }
      if (answers.some((answer) => answer !== null)) return;
    }
  }
  await Promise.all(inParts(accounts, ACCOUNTS_PER_CALL).map(read));
  return amounts;
}
