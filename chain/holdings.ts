import { id } from "ethers";
import type { Address, Hex } from "../governance/hex.ts";
import type { Threshold } from "../governance/role-rule.ts";
import { readerOf, toAddress } from "./abi.ts";
import type { Chain, Log } from "./chain.ts";
import { POWER_CHANGED, readPower } from "./treasury/powers.ts";

/** The events by which a voting token, ERC-20 or ERC-721, tells that a balance or a voting power has changed. */
export const HOLDING_TOPICS: Hex[] = [id("Transfer(address,address,uint256)"), POWER_CHANGED];

/** The accounts that such an event is about: sender and receiver, or the delegate. */
export function accountsIn({ topics }: Log): Address[] {
  return topics.slice(1, 3).flatMap((topic) => toAddress(BigInt(topic)) ?? []);
}

/** An account's balance or voting power at the end of a block. `null` if the token does not tell. */
export function readMeasure(chain: Chain, { token, measure }: Threshold, account: Address, block: number) {
  return measure === "power"
    ? readPower(chain, token.address, account, block)
    : readerOf(chain, token.address, block).uint("balanceOf(address)", account);
}
