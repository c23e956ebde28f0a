import { MaxUint256 } from "ethers";
import type { GovernorProfile } from "../../governance/governor.ts";
import type { Hex } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposal.ts";
import { encodeCall, readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { Reverted } from "../errors.ts";

const PAYER = `0x${"6a".repeat(20)}`;

/** A Compound timelock files each action under its hash, so it cannot queue the same one twice. */
export async function repeatsAnAction(
  chain: Chain,
  { timelock }: GovernorProfile,
  actions: Action[],
): Promise<boolean> {
  const distinct = new Set(
    actions.map(({ target, value, signature, calldata }) => [target, value, calldata, signature].join()),
  );
  if (!timelock || distinct.size === actions.length) return false;
  return readerOf(chain, timelock).has("GRACE_PERIOD()");
}

/**
 * Alpha and some Bravos pass each action's ETH to the timelock out of what the executor sends, whatever the treasury
 * holds. Their `execute` is payable, so with ETH it gets as far as giving a reason.
 */
export async function executorMustPay(chain: Chain, profile: GovernorProfile, actions: Action[]): Promise<boolean> {
  if (profile.dialect !== "alpha" && profile.dialect !== "bravo") return false;
  if (actions.every(({ value }) => value === 0n)) return false;
  const call = { from: PAYER, to: profile.address, value: "0x1", data: encodeCall("execute(uint256)", [MaxUint256]) };
  try {
    await chain.request<Hex>("eth_call", [call, "latest", { [PAYER]: { balance: `0x${"f".repeat(24)}` } }]);
    return true;
  } catch (error) {
    if (error instanceof Reverted) return error.data !== "0x";
    throw error;
  }
}
