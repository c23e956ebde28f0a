import { describeChain } from "../../chain/known-chains.ts";
import { formatAmount } from "../../governance/text/format.ts";

/** Every digit of an amount, with its unit. The symbol is hostile text. */
export function inUnits({ decimals, symbol }: { decimals: number; symbol: string }, amount: bigint): string {
  return `${formatAmount(amount, decimals)} ${symbol}`;
}

/** An amount of a chain's own currency. */
export function inCurrency(chainId: number, wei: bigint): string {
  return inUnits({ decimals: 18, symbol: describeChain(chainId).currency }, wei);
}

export function asPrice(chainId: number, wei: bigint): string {
  return wei === 0n ? "free" : inCurrency(chainId, wei);
}
