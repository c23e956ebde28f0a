import type { Contracts } from "../../governance/daos/contracts.ts";
import { listOf, namingFor } from "../../governance/effects/naming.ts";
import type { Asset } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import type { Lookups } from "./lookups.ts";
import type { PlannedCall } from "./meaning.ts";

export type Words = ReturnType<typeof wordsFor>;

/** The phrases for one call. Every address that they name is added to `mentioned`. */
export function wordsFor(call: PlannedCall, contracts: Contracts, lookups: Lookups, mentioned: Set<Address>) {
  const naming = namingFor(contracts, lookups.names, call.remote);
  const is = (known: Address | null | undefined) => !call.remote && call.target === known;

  function address(account: Address): string {
    mentioned.add(account);
    return naming.address(account);
  }

  async function assetAt(asset = call.target): Promise<Asset> {
    mentioned.add(asset);
    return call.remote ? { address: asset, standard: "unknown", symbol: "", decimals: 0 } : lookups.asset(asset);
  }

  const token = async (asset?: Address) => naming.token(await assetAt(asset));

  return {
    call,
    contracts,
    onGovernor: is(contracts.address),
    onTimelock: is(contracts.timelock),
    onVotingToken: is(contracts.token?.address),
    address,
    target: () => address(call.target),
    addresses: (accounts: Address[]) => listOf(accounts, address),
    /** What a setting's value is put in words with. */
    terms: async () => ({ ...(await lookups.scale()), ...naming }),
    tokenInfo: async () => (call.remote ? null : lookups.token(call.target)),
    token,
    amount: async (units: bigint, asset?: Address) => naming.amount(units, await assetAt(asset)),
    nft: async (tokenId: bigint, asset?: Address) => `NFT #${tokenId} of ${await token(asset)}`,
    native: naming.native,
  };
}
