import { id } from "ethers";
import type { Threshold } from "../governance/daos/role-rule.ts";
import type { Address, Hex } from "../governance/hex.ts";
import { readerOf, toAddress, wordAt } from "./abi.ts";
import type { Chain, Log } from "./chain.ts";
import { POWER_CHANGED, readPower } from "./treasury/powers.ts";

/** The events by which a voting token, ERC-20 or ERC-721, tells that a balance or a voting power has changed. */
export const HOLDING_TOPICS: Hex[] = [id("Transfer(address,address,uint256)"), POWER_CHANGED];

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

/** An account's balance or voting power at the end of a block. `null` if the token does not tell. */
export function readMeasure(chain: Chain, { token, measure }: Threshold, account: Address, block: number) {
  return measure === "power"
    ? readPower(chain, token.address, account, block)
    : readerOf(chain, token.address, block).uint("balanceOf(address)", account);
}
