import { parseAboveZero, parseNftId } from "../../../../../governance/input/parse-amount.ts";
import { paidWords } from "../../../../../governance/proposals/payment-notes.ts";
import { Refusal } from "../../../../../governance/refusal.ts";
import { currencyOf, optional, type Plan, type Request, required } from "../request.ts";
import { checkNftCount, isNft, nftPayment, OTHER_TOKEN, payment, readPayee } from "./payment.ts";
import { planPayouts } from "./payouts.ts";
import { readToken } from "./read-token.ts";

/** Pays one account, or each row of a CSV file. */
export async function planTransfer(request: Request): Promise<Plan> {
  const { options, file } = request;
  const token = await optional(request, "token", (typed) => readToken(request, typed));
  if (options.nft_id && !isNft(token)) throw new Refusal("token: To send an NFT, give its collection's address.");
  if (file) {
    if (options.to || options.amount) throw new Refusal("The file says whom to pay and how much. Clear to and amount.");
    if (options.note)
      throw new Refusal('note: Clear this. A file gives each payment\'s note in a column headed "note".');
    if (options.nft_id)
      throw new Refusal('nft_id: Clear this. A file gives each NFT\'s number in a column headed "id".');
    return planPayouts(request, file, options.token ? token : undefined);
  }
  const to = await required(request, "to", (typed) => readPayee(request, typed, token));
  const noted = (amount: bigint, nftId: bigint | null) =>
    options.note
      ? [{ what: paidWords(token ?? currencyOf(request), amount, nftId), to, name: "", note: options.note }]
      : [];
  if (token && isNft(token)) {
    const count =
      (await optional(request, "amount", (typed) => checkNftCount(token, parseAboveZero(typed, { decimals: 0 })))) ??
      1n;
    return required(request, "nft_id", async (typed) => {
      const id = parseNftId(typed);
      return { actions: [await nftPayment(request, token, to, id, count)], payments: noted(count, id) };
    });
  }
  const format = { ...(token ?? currencyOf(request)), ifOtherUnit: OTHER_TOKEN };
  const amount = await required(request, "amount", (typed) => parseAboveZero(typed, format));
  return { actions: [payment(token, to, amount)], payments: noted(amount, null) };
}
