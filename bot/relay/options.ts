import type { Wallet } from "ethers";
import type { GovernorProfile } from "../../governance/governor.ts";
import type { Address } from "../../governance/hex.ts";

/** A governor that the operator pays for. With no chain, it is that address on any. */
export interface ListedDao {
  chainId: number | null;
  address: Address;
}

/** One amount for all, and others for single chains or governors. */
export interface Scoped<Scope> {
  usual: bigint;
  exceptions: Map<Scope, bigint>;
}

/** What the operator's key pays for, and within which limits. */
export interface RelayOptions {
  wallet: Wallet;
  relayDaos: ListedDao[];
  autoExecuteDaos: ListedDao[];
  /** Wei in any 24 hours, by chain. */
  dailyBudget: Scoped<number>;
  /** Wei for a unit of gas, by chain. */
  maxGasPrice: Scoped<number>;
  /** Tokens with 18 decimals, whatever the token's own, by governor. */
  minPower: Scoped<Address>;
  maxGas: bigint;
  maxExecutionGas: bigint;
}

export function amountFor<Scope>({ usual, exceptions }: Scoped<Scope>, scope: Scope): bigint {
  return exceptions.get(scope) ?? usual;
}

export function isListed(list: ListedDao[], dao: Pick<GovernorProfile, "chainId" | "address">): boolean {
  return list.some(({ chainId, address }) => address === dao.address && (chainId ?? dao.chainId) === dao.chainId);
}

export function relayerOf({ wallet }: RelayOptions): Address {
  return wallet.address.toLowerCase();
}
