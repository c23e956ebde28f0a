import { readerOf } from "../../../chain/abi.ts";
import type { TokenInfo } from "../../../chain/actions/index.ts";
import { callAction, payAction } from "../../../chain/propose/propose-call.ts";
import { plural } from "../../../governance/format.ts";
import { treasuryOf } from "../../../governance/governor.ts";
import { type Address, shortAddress } from "../../../governance/hex.ts";
import { type AmountFormat, parseAmount } from "../../../governance/parse-amount.ts";
import { readPayouts } from "../../../governance/payouts.ts";
import type { Action } from "../../../governance/proposal.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { within } from "../../../governance/within.ts";
import { inUnits } from "../../membership/amounts.ts";
import { readAccount } from "../../membership/read-account.ts";
import { checkCount, currencyOf, optional, type Plan, type Request, readNftId, required } from "../request.ts";
import { readToken } from "./read-token.ts";

const OTHER_TOKEN = "To send another token, name it in the token option. Otherwise write every digit.";

/** Pays one account, or each row of a CSV file. */
export async function planTransfer(request: Request): Promise<Plan> {
  const { options, file } = request;
  const token = await optional(request, "token", (typed) => readToken(request, typed));
  const isNft = token !== null && token.standard !== "erc20";
  if (options.nft_id && !isNft) throw new Refusal("token: To send an NFT, give its collection's address.");
  if (file) {
    if (isNft) throw new Refusal("A file pays the chain's currency or an ERC-20. Send NFTs one at a time.");
    if (options.to || options.amount) throw new Refusal("The file says whom to pay and how much. Clear to and amount.");
    return planPayouts(request, file, token);
  }
  const to = await required(request, "to", (typed) => readPayee(request, typed, token));
  if (isNft) return { actions: [await sendNft(request, token, to)] };
  const format = { ...(token ?? currencyOf(request)), ifOtherUnit: OTHER_TOKEN };
  const amount = await required(request, "amount", (typed) => aboveZero(typed, format));
  return { actions: [payment(token, to, amount)] };
}

async function planPayouts(request: Request, file: NonNullable<Request["file"]>, token: TokenInfo | null) {
  const asset = token ?? currencyOf(request);
  const rows = readPayouts(file.text, file.name, asset);
  checkCount(rows.length, "payments");
  const payees: Address[] = [];
  const actions: Action[] = [];
  let total = 0n;
  for (const row of rows) {
    await within(`${file.name}, line ${row.line}`, async () => {
      const to = await readPayee(request, row.address, token);
      const amount = aboveZero(row.amount, { ...asset, fromSpreadsheet: true, ifOtherUnit: OTHER_TOKEN });
      payees.push(to);
      actions.push(payment(token, to, amount));
      total += amount;
    });
  }
  const repeated = payees.find((payee, at) => payees.indexOf(payee) < at);
  const notes = [`${plural(actions.length, "payment")}, ${inUnits(asset, total)} in all.`];
  return { actions, notes: repeated ? [...notes, `${shortAddress(repeated)} is paid more than once.`] : notes };
}

async function sendNft(request: Request, token: TokenInfo, to: Address): Promise<Action> {
  const treasury = treasuryOf(request.dao.profile);
  const id = await required(request, "nft_id", readNftId);
  const count = (await optional(request, "amount", (typed) => aboveZero(typed, { decimals: 0 }))) ?? 1n;
  if (token.standard === "erc1155") {
    const signature = "safeTransferFrom(address,address,uint256,uint256,bytes)";
    return callAction(token.address, signature, treasury, to, id, count, "0x");
  }
  if (count !== 1n) throw new Refusal("amount: There is only one of each of these NFTs. Leave the amount out.");
  if ((await readerOf(request.chain, token.address).address("ownerOf(uint256)", id)) !== treasury) {
    throw new Refusal(`nft_id: The treasury does not own NFT #${id} of that collection. See /treasury.`);
  }
  return callAction(token.address, "safeTransferFrom(address,address,uint256)", treasury, to, id);
}

async function readPayee({ context, chain, dao }: Request, typed: string, token: TokenInfo | null): Promise<Address> {
  const payee = await readAccount(context, chain, typed);
  if (payee === treasuryOf(dao.profile)) throw new Refusal("That is the treasury itself. Give the payee's address.");
  if (payee === token?.address || payee === dao.profile.token?.address) {
    throw new Refusal("That is a token's own contract, where a payment would be lost. Give the payee's address.");
  }
  return payee;
}

function aboveZero(typed: string, format: AmountFormat): bigint {
  const amount = parseAmount(typed, format);
  if (amount === 0n) throw new Refusal("Give an amount above zero.");
  return amount;
}

function payment(token: TokenInfo | null, to: Address, amount: bigint): Action {
  return token ? callAction(token.address, "transfer(address,uint256)", to, amount) : payAction(to, amount);
}
