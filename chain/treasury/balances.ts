import type { Asset, TreasuryHolding } from "../../governance/figures/treasury.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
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
