import { readerOf } from "../../../../../chain/abi.ts";
import type { TokenInfo } from "../../../../../chain/actions/token-info.ts";
import { callAction, payAction } from "../../../../../chain/propose/propose-call.ts";
import { readAccount } from "../../../../../chain/read-account.ts";
import { treasuryOf } from "../../../../../governance/daos/contracts.ts";
import type { Address } from "../../../../../governance/hex.ts";
import type { Action } from "../../../../../governance/proposals/proposal.ts";
import { Refusal } from "../../../../../governance/refusal.ts";
import type { Request } from "../request.ts";

export const OTHER_TOKEN = "To send another token, name it in the token option. Otherwise write every digit.";

export const isNft = (token: TokenInfo | null) => token !== null && token.standard !== "erc20";

export async function readPayee(
  { context, chain, dao }: Request,
  typed: string,
  token: TokenInfo | null,
): Promise<Address> {
  if (!typed) throw new Refusal("The address is missing.");
  const payee = await readAccount(context, chain, typed);
  if (payee === treasuryOf(dao.profile)) throw new Refusal("That is the treasury itself. Give the payee's address.");
  if (payee === token?.address || payee === dao.profile.token?.address) {
    throw new Refusal("That is a token's own contract, where a payment would be lost. Give the payee's address.");
  }
  return payee;
}

/** `null` is the chain's own currency. */
export function payment(token: TokenInfo | null, to: Address, amount: bigint): Action {
  return token ? callAction(token.address, "transfer(address,uint256)", to, amount) : payAction(to, amount);
}

export function checkNftCount(token: TokenInfo, count: bigint): bigint {
  if (token.standard === "erc1155" || count === 1n) return count;
  throw new Refusal("There is only one of each of these NFTs. Leave the amount out.");
}

export async function nftPayment(
  request: Request,
  token: TokenInfo,
  to: Address,
  id: bigint,
  count: bigint,
): Promise<Action> {
  const treasury = treasuryOf(request.dao.profile);
  if (token.standard === "erc1155") {
    const signature = "safeTransferFrom(address,address,uint256,uint256,bytes)";
    return callAction(token.address, signature, treasury, to, id, count, "0x");
  }
  if ((await readerOf(request.chain, token.address).address("ownerOf(uint256)", id)) !== treasury) {
    throw new Refusal(`The treasury does not own NFT #${id} of that collection. See /treasury.`);
  }
  return callAction(token.address, "safeTransferFrom(address,address,uint256)", treasury, to, id);
}
