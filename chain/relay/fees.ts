import { concat, getBytes, randomBytes } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import { BERLIN_SLOT_GAS, slotGasBy } from "../../governance/launch/slot-gas.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { Reverted, RpcRefused } from "../errors.ts";

/** Where the OP Stack and Scroll quote their fee for publishing a transaction on Ethereum. */
const DATA_FEE_ORACLES = ["0x420000000000000000000000000000000000000f", "0x5300000000000000000000000000000000000002"];
/** A signed transaction's bytes besides its calldata, rounded up. */
const ENVELOPE_BYTES = 128;
/** Past this multiple of the going rate, it is not the price that keeps a transaction waiting. */
const MOST_OVER_MARKET = 3n;

const oracles = new WeakMap<Chain, Address[]>();

/** What a transaction offers for a unit of gas. `tip` is `null` on a chain without EIP-1559. */
export interface Fees {
  maxFee: bigint;
  tip: bigint | null;
}

/** What a unit of gas costs now, and what to offer so as to outlast a doubling of the base fee. */
export interface Market {
  price: bigint;
  offer: Fees;
}

export const least = (a: bigint, b: bigint) => (a < b ? a : b);
const most = (a: bigint, b: bigint) => (a > b ? a : b);

export async function readMarket(chain: Chain): Promise<Market> {
  const ask = async (method: string) => BigInt(await chain.request<Hex>(method, []));
  const head = await chain.request<{ baseFeePerGas?: Hex } | null>("eth_getBlockByNumber", ["latest", false]);
  if (!head?.baseFeePerGas) {
    const price = await ask("eth_gasPrice");
    return { price, offer: { maxFee: price, tip: null } };
  }
  const base = BigInt(head.baseFeePerGas);
  const tip = await ask("eth_maxPriorityFeePerGas").catch(async (error: unknown) => {
    if (!(error instanceof RpcRefused)) throw error;
    return most((await ask("eth_gasPrice")) - base, 0n);
  });
  return { price: base + tip, offer: { maxFee: 2n * base + tip, tip } };
}

/** The market's offer, cut down to the cap. `null` if gas costs more than that now. */
export function feesWithin({ price, offer }: Market, cap: bigint): Fees | null {
  return price > cap ? null : { ...offer, maxFee: least(offer.maxFee, cap) };
}

/** Fees for which a node will replace a waiting transaction. `null` if they would pass the cap, or be of no use. */
export function raiseFees(old: Fees, { offer }: Market, cap: bigint): Fees | null {
  // Nodes want a tenth more on both parts, and some an eighth.
  const raised = (fee: bigint) => fee + fee / 8n + 1n;
  const floor = raised(old.maxFee);
  if (floor > least(cap, offer.maxFee * MOST_OVER_MARKET)) return null;
  const maxFee = least(most(floor, offer.maxFee), cap);
  if (old.tip === null) return { maxFee, tip: null };
  return { maxFee, tip: least(most(raised(old.tip), offer.tip ?? 0n), maxFee) };
}

/** What a rollup would charge on top of gas for a transaction with this calldata. Zero on other chains. */
export async function readDataFee(chain: Chain, data: Hex): Promise<bigint> {
  // The fee goes by compressed size, and a signature does not compress.
  const bytes = getBytes(concat([data, randomBytes(ENVELOPE_BYTES)]));
  for (const oracle of oracles.get(chain) ?? DATA_FEE_ORACLES) {
    const fee = await readerOf(chain, oracle).uint("getL1Fee(bytes)", bytes);
    if (fee === null) continue;
    oracles.set(chain, [oracle]);
    return fee;
  }
  if (!oracles.has(chain)) oracles.set(chain, []);
  return 0n;
}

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
