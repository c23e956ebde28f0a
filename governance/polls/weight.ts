import { z } from "zod";
import type { Unit } from "../daos/dao.ts";
import type { Hex } from "../hex.ts";

export const amountText = z.string().regex(/^(?:0|[1-9]\d{0,79})$/);
export const addressText = z.string().regex(/^0x[\da-f]{40}$/);

const place = z.int().min(0);
const onChain = { chainId: place, block: place, contract: addressText };

/** The views that tell an account's voting power at a past timepoint, and need no old state for it. */
export const POWER_GETTERS = [
  "getVotes(address,uint256)",
  "getPastVotes(address,uint256)",
  "getPriorVotes(address,uint256)",
] as const;

/** What a poll's ballots weigh. It says all that anyone needs to read a wallet's weight again. */
export const weightShape = z.discriminatedUnion("by", [
  z.strictObject({ by: z.literal("member") }),
  z.strictObject({ by: z.literal("power"), ...onChain, getter: z.enum(POWER_GETTERS), timepoint: place }),
  /** `tokenId` is an ERC-1155's, and `supply` is an ERC-20's at that block. */
  z.strictObject({
    by: z.literal("holding"),
    ...onChain,
    tokenId: amountText.nullable(),
    supply: amountText.nullable(),
  }),
  /** The power that a Snapshot space gives on one of its proposals. */
  z.strictObject({ by: z.literal("space"), space: z.string().max(200), proposal: z.string().max(200), block: place }),
]);

export type Weight = z.infer<typeof weightShape>;
export type WeightBy<By extends Weight["by"]> = Extract<Weight, { by: By }>;
export type ChainWeight = WeightBy<"power" | "holding">;

export const isOnChain = (weight: Weight): weight is ChainWeight => "contract" in weight;

/** A weight as it has just been fixed. */
export interface Weighing {
  weight: Weight;
  unit: Unit;
  /** The hash of its block, where it is on a chain. */
  blockHash: Hex | null;
  /** All the weight that there is, if that is known. */
  supply: bigint | null;
}

export const ONE_EACH: Weighing = {
  weight: { by: "member" },
  unit: { symbol: "votes", decimals: 0 },
  blockHash: null,
  supply: null,
};
