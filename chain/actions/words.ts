import type { Contracts } from "../../governance/daos/contracts.ts";
import { listed, phrasingFor } from "../../governance/effects/naming.ts";
import { type Phrase, phrase } from "../../governance/effects/phrase.ts";
import type { Asset } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import type { Lookups } from "./lookups.ts";
import type { Meaning, PlannedCall } from "./meaning.ts";

export type Words = ReturnType<typeof wordsFor>;

/** The phrases for one call. Every address that they name is added to `mentioned`. */
export function wordsFor(call: PlannedCall, contracts: Contracts, lookups: Lookups, mentioned: Set<Address>) {
  const phrasing = phrasingFor(contracts, lookups.names, call.remote);
  const is = (known: Address | null | undefined) => !call.remote && call.target === known;

  function address(account: Address): Phrase {
    mentioned.add(account);
    return phrasing.address(account);
  }

  async function assetAt(asset = call.target): Promise<Asset> {
    mentioned.add(asset);
    return call.remote ? { address: asset, standard: "unknown", symbol: "", decimals: 0 } : lookups.asset(asset);
  }

  const token = async (asset?: Address) => phrasing.token(await assetAt(asset));

  return {
    call,
    contracts,
    onGovernor: is(contracts.address),
    onTimelock: is(contracts.timelock),
    onVotingToken: is(contracts.token?.address),
    address,
    target: () => address(call.target),
    addresses: (accounts: Address[]) => listed(accounts, address),
    /** What a setting's value is put in words with. */
    terms: async () => ({ ...(await lookups.scale()), ...phrasing }),
    runsCodeFor: (meaning: Meaning) => lookups.runsCodeFor(meaning, call),
    tokenInfo: async () => (call.remote ? null : lookups.token(call.target)),
    token,
    amount: async (units: bigint, asset?: Address) => phrasing.amount(units, await assetAt(asset)),
    nft: async (tokenId: bigint, asset?: Address) => phrase("ofToken", phrase("nft", tokenId), await token(asset)),
    native: phrasing.native,
  };
}
