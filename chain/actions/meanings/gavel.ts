import { plural } from "../../../governance/format.ts";
import type { Address } from "../../../governance/hex.ts";
import { type Meaning, type Meanings, meaning } from "../meaning.ts";
import { quoted, type Words } from "../words.ts";

const PHASES = ["Close the sale", "Open the presale", "Open the public sale"];
const MINTS = "Mints tokens";
const FREE = "The sale gives votes away for free";
const MEMBERS = "Changes who can vote";

/** These names are common, so they are put in words only where the target is the DAO's own membership contract. */
function membership<Args extends unknown[]>(
  say: NonNullable<Meaning<Args>["say"]>,
  warning?: string | Meaning<Args>["warn"],
): Meaning {
  return meaning<Args>({
    say: (args, words) => (words.onVotingToken ? say(args, words) : null),
    warn: (args, words) => {
      if (!words.onVotingToken || !warning) return null;
      return typeof warning === "string" ? warning : warning(args, words);
    },
  });
}

const price = (name: string, ifZero: string | null = null) =>
  membership<[bigint]>(
    ([wei], words) => `Change the ${name} to ${words.native(wei)}`,
    ([wei]) => (wei === 0n ? ifZero : null),
  );

async function opensForFree([phase]: [bigint], words: Words): Promise<string | null> {
  const today = (await words.salePrices())?.[Number(phase) - 1];
  return today === 0n ? `${FREE}, unless its price of zero is changed first` : null;
}

async function allocate([allocations]: [[Address, bigint][]], words: Words): Promise<string> {
  const total = await words.amount(allocations.reduce((sum, [, amount]) => sum + amount, 0n));
  const accounts = words.addresses(allocations.map(([account]) => account));
  return `Mint ${total}${allocations.length > 1 ? " in all" : ""} for ${accounts}`;
}

/** Gavel's membership contracts and marketplace. */
export const GAVEL: Meanings = {
  "addMembers(address[])": membership<[Address[]]>(
    ([accounts], words) => `Add ${plural(accounts.length, "member")}: ${words.addresses(accounts)}`,
    MEMBERS,
  ),
  "removeMembers(address[])": membership<[Address[]]>(
    ([accounts], words) => `Remove ${plural(accounts.length, "member")}: ${words.addresses(accounts)}`,
    MEMBERS,
  ),
  "allocate((address,uint256)[])": membership(allocate, MINTS),
  "mint(address[])": membership<[Address[]]>(
    ([accounts], words) => `Mint ${plural(accounts.length, "membership NFT")} for ${words.addresses(accounts)}`,
    MINTS,
  ),
  "setClaimAmount(uint256)": membership<[bigint]>(async ([amount], words) =>
    amount === 0n ? "Close the claim" : `Let each address claim ${await words.amount(amount)}`,
  ),
  "setSalePrice(uint256)": membership<[bigint]>(([wei], words) =>
    wei === 0n ? "Close the token sale" : `Sell tokens at ${words.native(wei)} each`,
  ),
  "setSalePhase(uint8)": membership<[bigint]>(([phase]) => PHASES[Number(phase)] ?? null, opensForFree),
  "setPresalePrice(uint256)": price("presale price", FREE),
  "setPublicPrice(uint256)": price("public sale price", FREE),
  "setWalletLimit(uint256)": membership<[bigint]>(([limit]) =>
    limit === 0n ? "Lift the limit on NFTs per address" : `Limit the sale to ${plural(limit, "NFT")} per address`,
  ),
  "setBaseURI(string)": membership<[string]>(([uri]) =>
    uri ? `Point the NFTs' metadata at ${quoted(uri)}` : "Restore the NFTs' built-in metadata",
  ),
  "addToAllowlist(address[])": membership<[Address[]]>(
    ([accounts], words) => `Add ${words.addresses(accounts)} to the allowlist`,
  ),
  "removeFromAllowlist(address[])": membership<[Address[]]>(
    ([accounts], words) => `Remove ${words.addresses(accounts)} from the allowlist`,
  ),
  "setBlocked(address[],bool)": membership<[Address[], boolean]>(([accounts, blocked], words) =>
    blocked ? `Block ${words.addresses(accounts)} from joining` : `Unblock ${words.addresses(accounts)}`,
  ),
  "setAllowlistFee(uint256)": price("allowlist fee"),
  "setAllowlistPlaces(uint256)": membership<[bigint]>(
    ([places]) => `Change the allowlist to ${plural(places, "place")}`,
  ),

  "buy(address,uint256,uint256)": meaning<[nft: Address, tokenId: bigint, maxPrice: bigint]>({
    say: async ([nft, tokenId, maxPrice], words) =>
      `Buy ${await words.nft(tokenId, nft)} on the market ${words.target()} for at most ${words.native(maxPrice)}`,
  }),
  "list(address,uint256,uint256)": meaning<[nft: Address, tokenId: bigint, price: bigint]>({
    say: async ([nft, tokenId, wei], words) =>
      `Offer ${await words.nft(tokenId, nft)} on the market ${words.target()} for ${words.native(wei)}`,
  }),
  "setPrice(address,uint256,uint256)": {},
  "delist(address,uint256)": meaning<[nft: Address, tokenId: bigint]>({
    say: async ([nft, tokenId], words) => `Take ${await words.nft(tokenId, nft)} off the market ${words.target()}`,
  }),
};
