import { id, MaxUint256 } from "ethers";
import type { Contracts } from "../../governance/daos/contracts.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { encodeCall, readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { dialectOf } from "../dialects/dialects.ts";
import { Reverted } from "../errors.ts";
import type { Step } from "./rehearse.ts";

const SET_PENDING_ADMIN = id("setPendingAdmin(address)").slice(0, 10);
const PAYER = `0x${"6a".repeat(20)}`;

/** A Compound timelock files each action under its hash, so it cannot queue the same one twice. */
export async function repeatsAnAction(chain: Chain, { timelock }: Contracts, actions: Action[]): Promise<boolean> {
  const distinct = new Set(
    actions.map(({ target, value, signature, calldata }) => [target, value, calldata, signature].join()),
  );
  if (!timelock || distinct.size === actions.length) return false;
  return readerOf(chain, timelock).has("GRACE_PERIOD()");
}

/** It also asks who its admin is before each action. A new one can accept in the next, and then the rest would fail. */
export function mayLoseTimelock({ timelock }: Contracts, steps: Step[]): boolean {
  return steps.slice(0, -2).some(({ target, data }) => target === timelock && data.startsWith(SET_PENDING_ADMIN));
}

/**
 * Alpha and some Bravos hand each action's ETH to the timelock out of their own balance, which the executor can add to.
 * Says whether that balance is enough, or `null` where only the treasury's can matter.
 */
export async function governorCanPay(
  chain: Chain,
  profile: GovernorProfile,
  actions: Action[],
): Promise<boolean | null> {
  const total = actions.reduce((sum, { value }) => sum + value, 0n);
  if (total === 0n || dialectOf(profile).traits.etherFrom === "treasury") return null;
  if (!(await executeIsPayable(chain, profile.address))) return null;
  return BigInt(await chain.request<Hex>("eth_getBalance", [profile.address, "latest"])) >= total;
}

/** Given ETH and a bad id, a payable `execute` gets as far as giving a reason. */
async function executeIsPayable(chain: Chain, governor: Address): Promise<boolean> {
  const call = { from: PAYER, to: governor, value: "0x1", data: encodeCall("execute(uint256)", [MaxUint256]) };
  try {
    await chain.request<Hex>("eth_call", [call, "latest", { [PAYER]: { balance: `0x${"f".repeat(24)}` } }]);
    return true;
  } catch (error) {
    if (error instanceof Reverted) return error.data !== "0x";
    throw error;
  }
}
