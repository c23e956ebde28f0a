import { MaxUint256 } from "ethers";
import { isUnlimited } from "../../../governance/effects/effect.ts";
import { listOf } from "../../../governance/effects/naming.ts";
import { type Address, ZERO_ADDRESS } from "../../../governance/hex.ts";
import { type Meanings, type Movement, meaning } from "../meaning.ts";
import type { Words } from "../words.ts";

const UNLIMITED = "Unlimited approval";
const MINTS = "Mints tokens";

const coins = (amount: bigint) => ({ standard: "erc20", amount, tokenId: null }) as const;
const either = (number: bigint) => ({ standard: "erc20-or-erc721", amount: number, tokenId: number }) as const;
const approval = (movement: Omit<Movement, "to">, to: Address): Movement[] => [{ ...movement, to, approval: true }];

const isNft = async (words: Words) => (await words.tokenInfo())?.standard === "erc721";

/** The number that ERC-20 takes as an amount and ERC-721 as an id. */
async function amountOrNft(number: bigint, words: Words): Promise<string> {
  if (await isNft(words)) return words.nft(number);
  return (await words.tokenInfo()) ? words.amount(number) : `${await words.amount(number)}, or its NFT of that id,`;
}

function send(what: string, from: Address, to: Address, words: Words): string {
  if (from === words.call.sender) return `Send ${what} to ${words.address(to)}`;
  return `Move ${what} from ${words.address(from)} to ${words.address(to)}`;
}

async function allow(spender: Address, amount: bigint, words: Words, asset?: Address): Promise<string> {
  if (amount === 0n) return `Stop ${words.address(spender)} from spending ${await words.token(asset)}`;
  const what = isUnlimited(amount) ? `any amount of ${await words.token(asset)}` : await words.amount(amount, asset);
  return `Let ${words.address(spender)} spend ${what}`;
}

const sendNft = meaning<[from: Address, to: Address, tokenId: bigint]>({
  say: async ([from, to, tokenId], words) => send(await words.nft(tokenId), from, to, words),
  moves: ([from, to, tokenId]) => [{ standard: "erc721", amount: 1n, tokenId, from, to }],
});

/** ERC-20, ERC-721, ERC-1155, their common extensions, and Permit2. */
export const TOKENS: Meanings = {
  "transfer(address,uint256)": meaning<[to: Address, amount: bigint]>({
    say: async ([to, amount], words) =>
      `Send ${await ((await isNft(words)) ? words.nft(amount) : words.amount(amount))} to ${words.address(to)}`,
    moves: ([to, amount]) => [{ ...coins(amount), to }],
  }),
  "transferFrom(address,address,uint256)": meaning<[from: Address, to: Address, number: bigint]>({
    say: async ([from, to, number], words) => send(await amountOrNft(number, words), from, to, words),
    moves: ([from, to, number]) => [{ ...either(number), from, to }],
  }),
  "safeTransferFrom(address,address,uint256)": sendNft,
  "safeTransferFrom(address,address,uint256,bytes)": sendNft,
  "safeTransferFrom(address,address,uint256,uint256,bytes)": meaning<[Address, Address, bigint, bigint]>({
    say: async ([from, to, tokenId, amount], words) => send(`${amount} × ${await words.nft(tokenId)}`, from, to, words),
    moves: ([from, to, tokenId, amount]) => [{ standard: "erc1155", amount, tokenId, from, to }],
  }),
  "safeBatchTransferFrom(address,address,uint256[],uint256[],bytes)": meaning<[Address, Address, bigint[], bigint[]]>({
    async say([from, to, ids, amounts], words) {
      if (ids.length !== amounts.length) return null;
      const items = listOf([...ids.keys()], (at) => `${amounts[at]} × NFT #${ids[at]}`);
      return send(`${items} of ${await words.token()}`, from, to, words);
    },
    moves: ([from, to, ids, amounts]) =>
      ids.map((tokenId, at) => ({ standard: "erc1155", amount: amounts[at] ?? 0n, tokenId, from, to })),
  }),

  "approve(address,uint256)": meaning<[spender: Address, number: bigint]>({
    say: async ([spender, number], words) =>
      (await isNft(words))
        ? `Let ${words.address(spender)} take ${await words.nft(number)}`
        : allow(spender, number, words),
    warn: async ([, number], words) => (isUnlimited(number) && !(await isNft(words)) ? UNLIMITED : null),
    moves: ([spender, number]) => approval(either(number), spender),
  }),
  "increaseAllowance(address,uint256)": meaning<[spender: Address, amount: bigint]>({
    say: async ([spender, amount], words) =>
      amount === 0n ? null : `${await allow(spender, amount, words)}, on top of its present allowance`,
    warn: ([, amount]) => (isUnlimited(amount) ? UNLIMITED : null),
    moves: ([spender, amount]) => approval(coins(amount), spender),
  }),
  "decreaseAllowance(address,uint256)": meaning<[spender: Address, amount: bigint]>({
    say: async ([spender, amount], words) => `Let ${words.address(spender)} spend ${await words.amount(amount)} less`,
  }),
  "approve(address,address,uint160,uint48)": meaning<[asset: Address, spender: Address, amount: bigint]>({
    say: async ([asset, spender, amount], words) =>
      `${await allow(spender, amount, words, asset)} through ${words.target()}`,
    warn: ([, , amount]) => (isUnlimited(amount) ? UNLIMITED : null),
    moves: ([asset, spender, amount]) => approval({ ...coins(amount), asset }, spender),
  }),
  "setApprovalForAll(address,bool)": meaning<[operator: Address, allowed: boolean]>({
    say: async ([operator, allowed], words) =>
      allowed
        ? `Let ${words.address(operator)} take every NFT of ${await words.token()}`
        : `Stop ${words.address(operator)} from taking NFTs of ${await words.token()}`,
    warn: ([, allowed]) => (allowed ? UNLIMITED : null),
    moves: ([operator, allowed]) =>
      allowed ? approval({ standard: "erc721", amount: MaxUint256, tokenId: null }, operator) : [],
  }),

  "mint(address,uint256)": meaning<[to: Address, amount: bigint]>({
    say: async ([to, amount], words) =>
      (await words.tokenInfo())?.standard === "erc20"
        ? `Mint ${await words.amount(amount)} for ${words.address(to)}`
        : null,
    warn: () => MINTS,
    moves: ([to, amount]) => [{ ...either(amount), from: ZERO_ADDRESS, to }],
  }),
  "burn(uint256)": meaning<[number: bigint]>({
    say: async ([number], words) => ((await words.tokenInfo()) ? `Burn ${await amountOrNft(number, words)}` : null),
    moves: ([number]) => [{ ...either(number), to: ZERO_ADDRESS }],
  }),
  "delegate(address)": meaning<[delegate: Address]>({
    say: async ([delegate], words) => `Delegate the votes of ${await words.token()} to ${words.address(delegate)}`,
    does: ([delegate], { target }) => [{ kind: "delegate", on: target, accounts: [delegate] }],
  }),
  // Wrapped ETH and ERC-4626 vaults. Many other contracts use these names, so they get no words of their own.
  "deposit()": {},
  "withdraw(uint256)": {},
  "deposit(uint256,address)": {},
  "withdraw(uint256,address,address)": {},
  "redeem(uint256,address,address)": {},
};
