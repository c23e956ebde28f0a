import type { Chain } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { formatAmount, plural } from "../../governance/format.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";

/** What transactions of this much gas cost now, in words. Refuses if the deployer cannot pay it. */
export async function affordableCost(chain: Chain, deployer: Address, transactions: bigint[]): Promise<string> {
  const { name, currency } = describeChain(chain.id);
  const money = (wei: bigint) => `${formatAmount(wei, 18)} ${currency}`;
  const gas = transactions.reduce((sum, each) => sum + each, 0n);
  const cost = gas * BigInt(await chain.request<Hex>("eth_gasPrice", []));
  const balance = BigInt(await chain.request<Hex>("eth_getBalance", [deployer, "latest"]));
  if (balance < cost) {
    throw new Refusal(
      `Deploying costs about ${money(twoDigits(cost))}, and ${deployer} has ${money(balance)} on ${name}. ` +
        "Send it twice that, as fees move, and run this again.",
    );
  }
  return `About ${money(twoDigits(cost))} (${formatAmount(gas, 0)} gas in ${plural(transactions.length, "transaction")})`;
}

/** Rounded up to two significant digits. */
function twoDigits(value: bigint): bigint {
  const step = 10n ** BigInt(Math.max(value.toString().length - 2, 0));
  return ((value + step - 1n) / step) * step;
}
