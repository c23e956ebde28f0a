import type { RuleName } from "../../../governance/effects/effect.ts";
import { quoted } from "../../../governance/effects/naming.ts";
import { RULES } from "../../../governance/effects/rules.ts";
import { type Address, ZERO_ADDRESS } from "../../../governance/hex.ts";
import { plural } from "../../../governance/text/format.ts";
import { type Meaning, type Meanings, type Movement, meaning } from "../meaning.ts";
import type { Words } from "../words.ts";

const PHASES = ["Close the sale", "Open the presale", "Open the public sale"];
const MINTS = "Mints tokens";
const MEMBERS = "Changes who can vote";

/** These names are common, so they are put in words only where the target is the DAO's own membership contract. */
function membership<Args extends unknown[]>(
  say: NonNullable<Meaning<Args>["say"]>,
  { warning = null, ...parts }: Pick<Meaning<Args>, "sets" | "moves"> & { warning?: string | null } = {},
): Meaning {
  return meaning<Args>({
    ...parts,
    say: (args, words) => (words.onVotingToken ? say(args, words) : null),
    warn: (_, words) => (words.onVotingToken ? warning : null),
  });
}

const price = (sets: RuleName) =>
  membership<[bigint]>(([wei], words) => `Change the ${RULES[sets].label} to ${words.native(wei)}`, { sets });

const minted = (to: Address, amount = 1n): Movement => ({
  standard: "erc20",
  amount,
  tokenId: null,
  from: ZERO_ADDRESS,
  to,
});

async function allocate([allocations]: [[Address, bigint][]], words: Words): Promise<string> {
  const total = await words.amount(allocations.reduce((sum, [, amount]) => sum + amount, 0n));
  const accounts = words.addresses(allocations.map(([account]) => account));
  return `Mint ${total}${allocations.length > 1 ? " in all" : ""} for ${accounts}`;
}

/** Gavel's membership contracts and marketplace. */
export const GAVEL: Meanings = {
  "addMembers(address[])": membership<[Address[]]>(
    ([accounts], words) => `Add ${plural(accounts.length, "member")}: ${words.addresses(accounts)}`,
    { warning: MEMBERS, moves: ([accounts]) => accounts.map((account) => minted(account)) },
  ),
  "removeMembers(address[])": membership<[Address[]]>(
    ([accounts], words) => `Remove ${plural(accounts.length, "member")}: ${words.addresses(accounts)}`,
    { warning: MEMBERS, moves: ([accounts]) => accounts.map((from) => ({ ...minted(ZERO_ADDRESS), from })) },
  ),
  "setGovernor(address)": membership<[Address]>(
    ([governor], words) => `Keep as many members as it takes to propose in ${words.addresses([governor])}`,
    { warning: MEMBERS },
  ),
  "allocate((address,uint256)[])": membership(allocate, {
    warning: MINTS,
    moves: ([allocations]) => allocations.map(([account, amount]) => minted(account, amount)),
  }),
  "mint(address[])": membership<[Address[]]>(
    ([accounts], words) => `Mint ${plural(accounts.length, "membership NFT")} for ${words.addresses(accounts)}`,
    { warning: MINTS, moves: ([accounts]) => accounts.map((account) => ({ ...minted(account), standard: "erc721" })) },
  ),
  "setClaimAmount(uint256)": membership<[bigint]>(
    async ([amount], words) =>
      amount === 0n ? "Close the claim" : `Let each address claim ${await words.amount(amount)}`,
    { sets: "claimAmount" },
  ),
  "setSalePrice(uint256)": membership<[bigint]>(
    ([wei], words) => (wei === 0n ? "Close the token sale" : `Sell tokens at ${words.native(wei)} each`),
    { sets: "salePrice" },
  ),
  "setSalePhase(uint8)": membership<[bigint]>(([phase]) => PHASES[Number(phase)] ?? null, { sets: "salePhase" }),
  "setPresalePrice(uint256)": price("presalePrice"),
  "setPublicPrice(uint256)": price("publicPrice"),
  "setWalletLimit(uint256)": membership<[bigint]>(
    ([limit]) =>
      limit === 0n ? "Lift the limit on NFTs per address" : `Limit the sale to ${plural(limit, "NFT")} per address`,
    { sets: "walletLimit" },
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
  "setAllowlistFee(uint256)": price("allowlistFee"),
  "setAllowlistPlaces(uint256)": membership<[bigint]>(
    ([places]) => `Change the allowlist to ${plural(places, "place")}`,
    { sets: "allowlistPlaces" },
  ),

  "buy(address,uint256,uint256)": meaning<[nft: Address, tokenId: bigint, maxPrice: bigint]>({
    say: async ([nft, tokenId, maxPrice], words) =>
      `Buy ${await words.nft(tokenId, nft)} on the market ${words.target()} for at most ${words.native(maxPrice)}`,
    buys: ([asset, tokenId]) => ({ asset, tokenId }),
  }),
  "list(address,uint256,uint256)": meaning<[nft: Address, tokenId: bigint, price: bigint]>({
    say: async ([nft, tokenId, wei], words) =>
      `Offer ${await words.nft(tokenId, nft)} on the market ${words.target()} for ${words.native(wei)}`,
  }),
  "stake(uint256)": {},
  "setPrice(address,uint256,uint256)": {},
  "delist(address,uint256)": meaning<[nft: Address, tokenId: bigint]>({
    say: async ([nft, tokenId], words) => `Take ${await words.nft(tokenId, nft)} off the market ${words.target()}`,
  }),
};
