import type { RuleName } from "../../../governance/effects/effect.ts";
import { quoted } from "../../../governance/effects/naming.ts";
import { type Phrase, phrase } from "../../../governance/effects/phrase.ts";
import { type Address, ZERO_ADDRESS } from "../../../governance/hex.ts";
import type { OpenGrantArgs } from "../../grants.ts";
import { grantTermsOf, isGrantCode, OPEN_GRANT } from "../../grants.ts";
import { type Meaning, type Meanings, type Movement, meaning } from "../meaning.ts";
import type { Words } from "../words.ts";

const PHASES = [phrase("closeSale"), phrase("openPresale"), phrase("openPublicSale")];
/** These names are common, so they are put in words only where the target is the DAO's own membership contract. */
function membership<Args extends unknown[]>(
  say: NonNullable<Meaning<Args>["say"]>,
  { warning = null, ...parts }: Pick<Meaning<Args>, "sets" | "moves"> & { warning?: Phrase | null } = {},
): Meaning {
  return meaning<Args>({
    ...parts,
    say: (args, words) => (words.onVotingToken ? say(args, words) : null),
    warn: (_, words) => (words.onVotingToken ? warning : null),
  });
}

const price = (sets: RuleName) =>
  membership<[bigint]>(([wei], words) => phrase("changeSetting", phrase("setting", sets), words.native(wei)), { sets });

const minted = (to: Address, amount = 1n): Movement => ({
  standard: "erc20",
  amount,
  tokenId: null,
  from: ZERO_ADDRESS,
  to,
});

async function allocate([allocations]: [[Address, bigint][]], words: Words): Promise<Phrase> {
  const total = await words.amount(allocations.reduce((sum, [, amount]) => sum + amount, 0n));
  const accounts = words.addresses(allocations.map(([account]) => account));
  return phrase(allocations.length > 1 ? "mintInAll" : "mint", total, accounts);
}

const openGrant: Meaning = meaning<OpenGrantArgs>({
  async say(args, words) {
    if (!(await words.runsCodeFor(openGrant))) return null;
    const { wallet, token, amount, payee, start, duration, cliff } = grantTermsOf(words.call.target, args);
    const what = token ? await words.amount(amount, token) : words.native(amount);
    return phrase("grant", what, words.address(payee), start, duration, cliff, words.address(wallet));
  },

  grants: (args, { target }) => grantTermsOf(target, args),
  isCode: isGrantCode,
});

/** Gavel's membership contracts, grants and marketplace. */
export const GAVEL: Meanings = {
  [OPEN_GRANT]: openGrant,
  "addMembers(address[])": membership<[Address[]]>(
    ([accounts], words) => phrase("addMembers", accounts.length, words.addresses(accounts)),
    { warning: phrase("changesVoters"), moves: ([accounts]) => accounts.map((account) => minted(account)) },
  ),
  "removeMembers(address[])": membership<[Address[]]>(
    ([accounts], words) => phrase("removeMembers", accounts.length, words.addresses(accounts)),
    {
      warning: phrase("changesVoters"),
      moves: ([accounts]) => accounts.map((from) => ({ ...minted(ZERO_ADDRESS), from })),
    },
  ),
  "setGovernor(address)": membership<[Address]>(
    ([governor], words) => phrase("keepMembersFor", words.address(governor)),
    { warning: phrase("changesVoters") },
  ),
  "allocate((address,uint256)[])": membership(allocate, {
    warning: phrase("mintsTokens"),
    moves: ([allocations]) => allocations.map(([account, amount]) => minted(account, amount)),
  }),
  "mint(address[])": membership<[Address[]]>(
    ([accounts], words) => phrase("mintMemberships", accounts.length, words.addresses(accounts)),
    {
      warning: phrase("mintsTokens"),
      moves: ([accounts]) => accounts.map((account) => ({ ...minted(account), standard: "erc721" })),
    },
  ),
  "setClaimAmount(uint256)": membership<[bigint]>(
    async ([amount], words) => (amount === 0n ? phrase("closeClaim") : phrase("openClaim", await words.amount(amount))),
    { sets: "claimAmount" },
  ),
  "setSalePrice(uint256)": membership<[bigint]>(
    ([wei], words) => (wei === 0n ? phrase("closeTokenSale") : phrase("sellTokens", words.native(wei))),
    { sets: "salePrice" },
  ),
  "setSalePhase(uint8)": membership<[bigint]>(([phase]) => PHASES[Number(phase)] ?? null, { sets: "salePhase" }),
  "setPresalePrice(uint256)": price("presalePrice"),
  "setPublicPrice(uint256)": price("publicPrice"),
  "setWalletLimit(uint256)": membership<[bigint]>(
    ([limit]) => (limit === 0n ? phrase("liftWalletLimit") : phrase("limitWallets", limit)),
    { sets: "walletLimit" },
  ),
  "setBaseURI(string)": membership<[string]>(([uri]) =>
    uri ? phrase("pointMetadata", quoted(uri)) : phrase("restoreMetadata"),
  ),
  "addToAllowlist(address[])": membership<[Address[]]>(([accounts], words) =>
    phrase("addToAllowlist", words.addresses(accounts)),
  ),
  "removeFromAllowlist(address[])": membership<[Address[]]>(([accounts], words) =>
    phrase("removeFromAllowlist", words.addresses(accounts)),
  ),
  "setBlocked(address[],bool)": membership<[Address[], boolean]>(([accounts, blocked], words) =>
    phrase(blocked ? "block" : "unblock", words.addresses(accounts)),
  ),
  "setAllowlistFee(uint256)": price("allowlistFee"),
  "setAllowlistPlaces(uint256)": membership<[bigint]>(
    ([places]) => phrase("changeSetting", phrase("setting", "allowlistPlaces"), phrase("places", places)),
    { sets: "allowlistPlaces" },
  ),

  "buy(address,uint256,uint256)": meaning<[nft: Address, tokenId: bigint, maxPrice: bigint]>({
    say: async ([nft, tokenId, maxPrice], words) =>
      phrase("buyNft", await words.nft(tokenId, nft), words.target(), words.native(maxPrice)),
    buys: ([asset, tokenId]) => ({ asset, tokenId }),
  }),
  "list(address,uint256,uint256)": meaning<[nft: Address, tokenId: bigint, price: bigint]>({
    say: async ([nft, tokenId, wei], words) =>
      phrase("listNft", await words.nft(tokenId, nft), words.target(), words.native(wei)),
  }),
  "stake(uint256)": {},
  "setPrice(address,uint256,uint256)": {},
  "delist(address,uint256)": meaning<[nft: Address, tokenId: bigint]>({
    say: async ([nft, tokenId], words) => phrase("delistNft", await words.nft(tokenId, nft), words.target()),
  }),
};
