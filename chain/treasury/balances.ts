import type { Book, Deposit } from "../../governance/figures/ledger.ts";
import type { Asset, TreasuryHolding } from "../../governance/figures/treasury.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { NodeBehind } from "../errors.ts";
import { toQuantity } from "../rpc/parse.ts";

/** Whose balance, and when. */
export interface Holder {
  account: Address;
  block: number;
}

/** Of the chain's currency, an ERC-20 or an ERC-721. `null` if the token does not say. */
export async function readBalance(chain: Chain, token: Address | null, { account, block }: Holder) {
  if (token !== null) return readerOf(chain, token, block).uint("balanceOf(address)", account);
  return BigInt(await chain.request<Hex>("eth_getBalance", [account, toQuantity(block)]));
}

/** Some nodes answer for state that they lack as if every account were empty, as Hardhat does inside `hardhat_mine`. */
export async function existedAt(chain: Chain, { account, block }: Holder): Promise<boolean> {
  return (await chain.request<Hex>("eth_getCode", [account, toQuantity(block)])) !== "0x";
}

/** Of these NFTs, those that the contract says the account holds. */
export async function readItems(
  chain: Chain,
  { address, standard }: Asset & { address: Address },
  tokenIds: bigint[],
  { account, block }: Holder,
): Promise<TreasuryHolding["items"]> {
  const token = readerOf(chain, address, block);
  const items = [];
  for (const tokenId of tokenIds) {
    const amount =
      standard === "erc1155"
        ? await token.uint("balanceOf(address,uint256)", account, tokenId)
        : BigInt((await token.address("ownerOf(uint256)", tokenId)) === account);
    if (amount) items.push({ tokenId, amount });
  }
  return items;
}

/** One book's balance, summed over some accounts. `null` if the token does not say. */
export async function readBook(
  chain: Chain,
  { asset, tokenId }: Book,
  accounts: Address[],
  block: number,
): Promise<bigint | null> {
  let sum = 0n;
  for (const account of accounts) {
    const amount =
      asset.address && asset.standard === "erc1155"
        ? await readerOf(chain, asset.address, block).uint("balanceOf(address,uint256)", account, tokenId)
        : await readBalance(chain, asset.address, { account, block });
    // Nobody held a token before it was deployed.
    if (amount === null) return (await existedAt(chain, { account: asset.address ?? "", block })) ? null : 0n;
    sum += amount;
  }
  return sum;
}

/** The transactions of a block that sent the chain's currency straight to these accounts, from any other. */
export async function readDeposits(chain: Chain, accounts: Address[], block: number): Promise<Deposit[]> {
  type Sent = { hash: Hex; from: Hex; to: Hex | null; value?: Hex };
  const found = await chain.request<{ transactions: Sent[] } | null>("eth_getBlockByNumber", [toQuantity(block), true]);
  if (!found) throw new NodeBehind("The node does not have that block yet.");
  const deposits: Deposit[] = [];
  for (const { hash, from, to, value = "0x0" } of found.transactions) {
    if (!accounts.includes(to?.toLowerCase() ?? "") || accounts.includes(from.toLowerCase()) || BigInt(value) === 0n)
      continue;
    const receipt = await chain.request<{ status?: Hex } | null>("eth_getTransactionReceipt", [hash]);
    if (Number(receipt?.status) === 1)
      deposits.push({ from: from.toLowerCase(), amount: BigInt(value), transactionHash: hash });
  }
  return deposits;
}
