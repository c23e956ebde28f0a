import type { Hex } from "../hex.ts";

/** What a new storage slot has cost since the Berlin upgrade. EIP-8037 makes it several times as much. */
export const BERLIN_SLOT_GAS = 22_100n;
/** Enough of them that a node's rounding of its estimates hardly shows. */
const SLOTS = 8;
/** The code of a contract's creation that does nothing, and of one that only fills `SLOTS` slots. */
const IDLE = "0x00";
const FILLING = `0x${Array.from({ length: SLOTS }, (_, slot) => `6001600${slot}55`).join("")}`;

/** The gas for a new slot, by a node's estimates of creating contracts. It is never taken for less than Berlin's. */
export async function slotGasBy(estimateCreation: (data: Hex) => Promise<Hex>): Promise<bigint> {
  const gas = (BigInt(await estimateCreation(FILLING)) - BigInt(await estimateCreation(IDLE))) / BigInt(SLOTS);
  return gas > BERLIN_SLOT_GAS + BERLIN_SLOT_GAS / 20n ? gas : BERLIN_SLOT_GAS;
}

/** Work that cannot be dry-run: its gas at Berlin's prices, and how many new slots are part of that. */
export type Measured = [gas: bigint, slots: bigint];

export function repriced([gas, slots]: Measured, slotGas: bigint): bigint {
  return gas + slots * (slotGas - BERLIN_SLOT_GAS);
}

/** The gas that fills as many slots as `gas` does at Berlin's prices. */
export function scaled(gas: bigint, slotGas: bigint): bigint {
  return (gas * slotGas) / BERLIN_SLOT_GAS;
}
