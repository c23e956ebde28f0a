import type { Address } from "../../governance/hex.ts";
import { comparable } from "../../governance/text/cut.ts";

/** A DAO that moderators can add by its name. It is probed like any other when it is added. */
export interface KnownDao {
  name: string;
  chainId: number;
  address: Address;
  /** Further accounts that hold its funds. */
  vaults?: Address[];
}

const known = (name: string, chainId: number, address: string, ...vaults: string[]): KnownDao => ({
  ...{ name, chainId, address: address.toLowerCase() },
  ...(vaults.length > 0 && { vaults: vaults.map((vault) => vault.toLowerCase()) }),
});

/** Each address is from the DAO's own repository or package, which is named above it. */
export const KNOWN_DAOS: KnownDao[] = [
  // ArbitrumFoundation/governance, files/mainnet/deployedContracts.json and scmDeployment.json
  known("Arbitrum Core", 42161, "0xf07DeD9dC292157749B6Fd268E37DF6EA38395B9"),
  known(
    "Arbitrum Treasury",
    42161,
    "0x789fC99093B09aD01C34DC7251D0C89ce743e5a4",
    "0xF3FC178157fb3c87548bAA86F9d24BA38E649B58",
  ),
  known("Arbitrum Council Nominees", 42161, "0x8a1cDA8dee421cD06023470608605934c16A05a0"),
  known("Arbitrum Council Elections", 42161, "0x467923B9AE90BDB36BA88eCA11604D45F13b712C"),
  // compound-finance/comet, deployments/mainnet/usdc/migrations/1760710176_update_governance.ts
  known("Compound", 1, "0x309a862bbC1A00e45506cB8A802D1ff10004c8C0"),
  // ensdomains/governance-contracts, deployments/mainnet/ENSGovernor.json
  known("ENS", 1, "0x323A76393544d5ecca80cd6ef2A560C6a395b7E3"),
  // @lilnounsdao/sdk 0.3.15, dist/contract/addresses.json
  known("Lil Nouns", 1, "0x5d2C31ce16924C2a71D317e5BbFd5ce387854039"),
  // @nouns/sdk 1.2.0, dist/actions/governor.js
  known("Nouns", 1, "0x6f3E6272A167e8AcCb32072d08E0957F9c79223d"),
  // voteagora/optimism-governor, addresses.json
  known("Optimism", 10, "0xcDF27F107725988f2261Ce2256bDfCdE8B382B10"),
  // Uniswap/docs, docs/contracts/v3/reference/governance/overview.md
  known("Uniswap", 1, "0x408ED6354d4973f66138C91495F2f2FCbd8724C3"),
];

export const knownDaoAt = (chainId: number, address: Address) =>
  KNOWN_DAOS.find((dao) => dao.chainId === chainId && dao.address === address);

/** Those whose names have every typed word. */
export function knownDaosLike(typed: string): KnownDao[] {
  const words = comparable(typed)
    .split(" ")
    .filter((word) => word !== "dao");
  return KNOWN_DAOS.filter(({ name }) => words.every((word) => comparable(name).includes(word)));
}
