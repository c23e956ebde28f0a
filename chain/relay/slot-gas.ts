import { BERLIN_SLOT_GAS, slotGasBy } from "../../governance/launch/slot-gas.ts";
import type { Chain } from "../chain.ts";
import { Reverted, RpcRefused } from "../errors.ts";

/** The gas for a new storage slot on a chain. */
export async function readSlotGas(chain: Chain): Promise<bigint> {
  try {
    return await slotGasBy((data) => chain.request("eth_estimateGas", [{ data }]));
  } catch (error) {
    // Some chains let only a few accounts create contracts.
    if (error instanceof RpcRefused || error instanceof Reverted) return BERLIN_SLOT_GAS;
    throw error;
  }
}
