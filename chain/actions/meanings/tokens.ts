import { MaxUint256 } from "ethers";
import { isUnlimited } from "../../../governance/effects/effect.ts";
import { listed } from "../../../governance/effects/naming.ts";
import { type Phrase, phrase } from "../../../governance/effects/phrase.ts";
import { type Address, ZERO_ADDRESS } from "../../../governance/hex.ts";
import { type Meanings, type Movement, meaning } from "../meaning.ts";
import type { Words } from "../words.ts";

const UNLIMITED = phrase("unlimitedApproval");

const coins = (amount: bigint) => ({ standard: "erc20", amount, tokenId: null }) as const;
const either = (number: bigint) => ({ standard: "erc20-or-erc721", amount: number, tokenId: number }) as const;
const approval = (movement: Omit<Movement, "to">, to: Address): Movement[] => [{ ...movement, to, approval: true }];

const isNft = async (words: Words) => (await words.tokenInfo())?.standard === "erc721";

/** The number that ERC-20 takes as an amount and ERC-721 as an id. */
async function amountOrNft(number: bigint, words: Words): Promise<Phrase> {
  if (await isNft(words)) return words.nft(number);
  return (await words.tokenInfo()) ? words.amount(number) : phrase("amountOrNft", await words.amount(number));
}

function send(what: Phrase, from: Address, to: Address, words: Words): Phrase {
  if (from === words.call.sender) return phrase("send", what, words.address(to));
  return phrase("move", what, words.address(from), words.address(to));
}

async function allow(spender: Address, amount: bigint, words: Words, asset?: Address): Promise<Phrase> {
  if (amount === 0n) return phrase("allowNothing", words.address(spender), await words.token(asset));
  const what = isUnlimited(amount) ? phrase("anyAmount", await words.token(asset)) : await words.amount(amount, asset);
  return phrase("allow", words.address(spender), what);
}

const sendNft = meaning<[from: Address, to: Address, tokenId: bigint]>({
  say: async ([from, to, tokenId], words) => send(await words.nft(tokenId), from, to, words),
  moves: ([from, to, tokenId]) => [{ standard: "erc721", amount: 1n, tokenId, from, to }],
});

/** ERC-20, ERC-721, ERC-1155, their common extensions, and Permit2. */
export const TOKENS: Meanings = {
  "transfer(address,uint256)": meaning<[to: Address, amount: bigint]>({
    say: async ([to, amount], words) =>
      phrase("send", await ((await isNft(words)) ? words.nft(amount) : words.amount(amount)), words.address(to)),
    moves: ([to, amount]) => [{ ...coins(amount), to }],
  }),
  // A wallet that holds tokens for its owner, as Arbitrum's treasury does.
  "transfer(address,address,uint256)": meaning<[asset: Address, to: Address, amount: bigint]>({
    say: async ([asset, to, amount], words) =>
      phrase("move", await words.amount(amount, asset), words.target(), words.address(to)),
    moves: ([asset, to, amount]) => [{ standard: "erc20", asset, to, amount, tokenId: null, isTargets: true }],
  }),
  "transferFrom(address,address,uint256)": meaning<[from: Address, to: Address, number: bigint]>({
    say: async ([from, to, number], words) => send(await amountOrNft(number, words), from, to, words),
    moves: ([from, to, number]) => [{ ...either(number), from, to }],
  }),
  "safeTransferFrom(address,address,uint256)": sendNft,
  "safeTransferFrom(address,address,uint256,bytes)": sendNft,
  "safeTransferFrom(address,address,uint256,uint256,bytes)": meaning<[Address, Address, bigint, bigint]>({
    say: async ([from, to, tokenId, amount], words) =>
      send(phrase("copies", amount, await words.nft(tokenId)), from, to, words),
    moves: ([from, to, tokenId, amount]) => [{ standard: "erc1155", amount, tokenId, from, to }],
  }),
  "safeBatchTransferFrom(address,address,uint256[],uint256[],bytes)": meaning<[Address, Address, bigint[], bigint[]]>({
    async say([from, to, ids, amounts], words) {
      if (ids.length !== amounts.length) return null;
      const items = listed([...ids.keys()], (at) => phrase("copies", amounts[at] ?? 0n, phrase("nft", ids[at] ?? 0n)));
      return send(phrase("ofToken", items, await words.token()), from, to, words);
    },
    moves: ([from, to, ids, amounts]) =>
      ids.map((tokenId, at) => ({ standard: "erc1155", amount: amounts[at] ?? 0n, tokenId, from, to })),
  }),

  "approve(address,uint256)": meaning<[spender: Address, number: bigint]>({
    say: async ([spender, number], words) =>
      (await isNft(words))
        ? phrase("allowNft", words.address(spender), await words.nft(number))
        : allow(spender, number, words),
    warn: async ([, number], words) => (isUnlimited(number) && !(await isNft(words)) ? UNLIMITED : null),
    moves: ([spender, number]) => approval(either(number), spender),
  }),
  "increaseAllowance(address,uint256)": meaning<[spender: Address, amount: bigint]>({
    say: async ([spender, amount], words) =>
      amount === 0n ? null : phrase("onTopOfAllowance", await allow(spender, amount, words)),
    warn: ([, amount]) => (isUnlimited(amount) ? UNLIMITED : null),
    moves: ([spender, amount]) => approval(coins(amount), spender),
  }),
  "decreaseAllowance(address,uint256)": meaning<[spender: Address, amount: bigint]>({
    say: async ([spender, amount], words) => phrase("allowLess", words.address(spender), await words.amount(amount)),
  }),
  "approve(address,address,uint160,uint48)": meaning<[asset: Address, spender: Address, amount: bigint]>({
    say: async ([asset, spender, amount], words) =>
      phrase("throughPermit", await allow(spender, amount, words, asset), words.target()),
    warn: ([, , amount]) => (isUnlimited(amount) ? UNLIMITED : null),
    moves: ([asset, spender, amount]) => approval({ ...coins(amount), asset }, spender),
  }),
  "setApprovalForAll(address,bool)": meaning<[operator: Address, allowed: boolean]>({
    say: async ([operator, allowed], words) =>
      phrase(allowed ? "allowEveryNft" : "allowNoNft", words.address(operator), await words.token()),
    warn: ([, allowed]) => (allowed ? UNLIMITED : null),
    moves: ([operator, allowed]) =>
      allowed ? approval({ standard: "erc721", amount: MaxUint256, tokenId: null }, operator) : [],
  }),

  "mint(address,uint256)": meaning<[to: Address, amount: bigint]>({
    say: async ([to, amount], words) =>
      (await words.tokenInfo())?.standard === "erc20"
        ? phrase("mint", await words.amount(amount), words.address(to))
        : null,
    warn: () => phrase("mintsTokens"),
    moves: ([to, amount]) => [{ ...either(amount), from: ZERO_ADDRESS, to }],
  }),
  "burn(uint256)": meaning<[number: bigint]>({
    say: async ([number], words) =>
      (await words.tokenInfo()) ? phrase("burn", await amountOrNft(number, words)) : null,
    moves: ([number]) => [{ ...either(number), to: ZERO_ADDRESS }],
  }),
  "delegate(address)": meaning<[delegate: Address]>({
    say: async ([delegate], words) => phrase("delegate", await words.token(), words.address(delegate)),
    does: ([delegate], { target }) => [{ kind: "delegate", on: target, accounts: [delegate] }],
  }),
  // Wrapped ETH and ERC-4626 vaults. Many other contracts use these names, so they get no words of their own.
  "deposit()": {},
  "withdraw(uint256)": {},
  "deposit(uint256,address)": {},
  "withdraw(uint256,address,address)": {},
  "redeem(uint256,address,address)": {},
};
