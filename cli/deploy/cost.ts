import type { Chain } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { readSlotGas } from "../../chain/relay/fees.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { type Measured, repriced } from "../../governance/launch/slot-gas.ts";
import { Refusal } from "../../governance/refusal.ts";
import { formatAmount, plural } from "../../governance/text/format.ts";
import { BATCH_SIZE } from "../../ignition/dao-module.ts";
import { estimateGas } from "../../ignition/estimate-gas.ts";
import { type DaoPlan, isClaimable } from "../../ignition/plan.ts";

const CLAIM_GAS: Measured = [170_000n, 5n];

const sumOf = (transactions: bigint[]) => transactions.reduce((sum, each) => sum + each, 0n);
const money = ({ id }: Chain, wei: bigint) => `${formatAmount(wei, 18)} ${describeChain(id).currency}`;
const priceOf = async (chain: Chain, gas: bigint) => gas * BigInt(await chain.request<Hex>("eth_gasPrice", []));

/** What transactions of this much gas cost now, in words. */
export async function describeCost(chain: Chain, transactions: bigint[]): Promise<string> {
  const gas = sumOf(transactions);
  const count = plural(transactions.length, "transaction");
  return `About ${money(chain, twoDigits(await priceOf(chain, gas)))} (${formatAmount(gas, 0)} gas in ${count})`;
}

export async function checkAffordable(chain: Chain, deployer: Address, transactions: bigint[]): Promise<void> {
  const cost = await priceOf(chain, sumOf(transactions));
  const balance = BigInt(await chain.request<Hex>("eth_getBalance", [deployer, "latest"]));
  if (balance >= cost) return;
  throw new Refusal(
    `Deploying costs about ${money(chain, twoDigits(cost))}, and ${deployer} has ${money(chain, balance)} on ${describeChain(chain.id).name}. ` +
      "Send it twice that, as fees move, and run this again.",
  );
}

/** For a long list of token holders: what the other way to give them their tokens would cost. */
export async function describeOtherWay(chain: Chain, dao: DaoPlan, deployer: Address): Promise<string[]> {
  const { membership } = dao;
  if (membership.kind !== "token") return [];
  if (!membership.isClaimed && membership.holdings.filter(isClaimable).length <= BATCH_SIZE) return [];
  const other = {
    ...dao,
    membership: { ...membership, isClaimed: membership.isClaimed ? undefined : (true as const) },
  };
  const cost = await describeCost(chain, [...(await estimateGas(chain, other, deployer)).values()]);
  const claim = repriced(CLAIM_GAS, await readSlotGas(chain));
  const each = `about ${money(chain, twoDigits(await priceOf(chain, claim)))}`;
  return membership.isClaimed
    ? [
        `${cost} with "distribution": "direct", which sends every holder their tokens.`,
        `As it is, each holder pays ${each} to claim.`,
      ]
    : [
        `${cost} with "distribution": "claim" under "membership", a Merkle claim.`,
        `Each holder then takes their tokens with /join, and pays ${each}.`,
      ];
}

/** Rounded up to two significant digits. */
function twoDigits(value: bigint): bigint {
  const step = 10n ** BigInt(Math.max(value.toString().length - 2, 0));
  return ((value + step - 1n) / step) * step;
}
