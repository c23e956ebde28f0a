import type { Wallet } from "ethers";
import type { Address } from "../../governance/hex.ts";

/** A governor that the operator pays for. With no chain, it is bound to the one that has that address. */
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
  /** Which of those two the operator left at its default, which rises with the price of storage. */
  usualGas: Record<"maxGas" | "maxExecutionGas", boolean>;
}

export function amountFor<Scope>({ usual, exceptions }: Scoped<Scope>, scope: Scope): bigint {
  return exceptions.get(scope) ?? usual;
}

/** The addresses that are listed with no chain. */
export function bareAddresses({ relayDaos, autoExecuteDaos }: RelayOptions): Address[] {
  const bare = [...relayDaos, ...autoExecuteDaos].filter(({ chainId }) => chainId === null);
  return [...new Set(bare.map(({ address }) => address))];
}

export function relayerOf({ wallet }: RelayOptions): Address {
  return wallet.address.toLowerCase();
}
