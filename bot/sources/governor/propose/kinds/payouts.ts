import type { TokenInfo } from "../../../../../chain/actions/token-info.ts";
import { type Address, shortAddress } from "../../../../../governance/hex.ts";
import { parseAboveZero, parseNftId } from "../../../../../governance/input/parse-amount.ts";
import { NO_NFT_ID } from "../../../../../governance/lists/assets.ts";
import type { FileFormat } from "../../../../../governance/lists/numbers.ts";
import { type Entry, readList } from "../../../../../governance/lists/read-list.ts";
import { paidWords } from "../../../../../governance/proposals/payment-notes.ts";
import type { Action } from "../../../../../governance/proposals/proposal.ts";
import { Refusal, within } from "../../../../../governance/refusal.ts";
import { inUnits, plural } from "../../../../../governance/text/format.ts";
import { checkCount, currencyOf, type Plan, type Request } from "../request.ts";
import { checkNftCount, isNft, nftPayment, OTHER_TOKEN, payment, readPayee } from "./payment.ts";
import { rowTokens } from "./row-token.ts";

interface Payout {
  entry: Entry;
  token: TokenInfo | null;
  to: Address;
  amount: bigint;
  nftId: bigint | null;
  action: Action;
}

/** Pays each row of a CSV file. `given` is the `token` option, if there is one. */
export async function planPayouts(
  request: Request,
  file: { name: string; text: string },
  given: TokenInfo | null | undefined,
): Promise<Plan> {
  const { address_column: address, amount_column: amount } = request.options;
  const list = readList(file.text, file.name, { choices: { address, amount }, parts: ["assets", "names"] });
  checkCount(list.entries.length, "payments");
  const tokenOf = rowTokens(request, given);
  const payouts: Payout[] = [];
  for (const entry of list.entries) {
    await within(`${file.name}, line ${entry.line}`, async () => {
      const payout = await readPayout(request, entry, await tokenOf(entry.asset), list.format);
      const isSame = ({ token, nftId }: Payout) => token?.address === payout.token?.address && nftId === payout.nftId;
      const earlier = payout.token?.standard === "erc721" && payouts.find(isSame);
      if (earlier) throw new Refusal(`Line ${earlier.entry.line} already sends this NFT. Keep one.`);
      payouts.push(payout);
    });
  }
  const unitOf = (token: TokenInfo | null) => token ?? currencyOf(request);
  if (given !== undefined && !payouts.some(({ token }) => token?.address === given?.address)) {
    const named = unitOf(payouts[0]?.token ?? null).symbol;
    throw new Refusal(
      `token: This says ${unitOf(given).symbol}, but ${file.name} pays ${named}. Clear it, or correct the file.`,
    );
  }

  const totals = [...Map.groupBy(payouts, ({ token }) => token?.address).values()].map((alike) => {
    const [token = null, sum] = [alike[0]?.token, alike.reduce((total, it) => total + it.amount, 0n)];
    return isNft(token) ? plural(sum, `${token?.symbol} NFT`.trim()) : inUnits(unitOf(token), sum);
  });
  const repeated = payouts.find(
    (one, at) =>
      payouts.findIndex(
        (it) => it.to === one.to && it.token?.address === one.token?.address && it.nftId === one.nftId,
      ) < at,
  );
  const isDescribed = list.entries.some(({ name, note }) => name || note);
  return {
    actions: payouts.map(({ action }) => action),
    notes: [
      `${plural(payouts.length, "payment")}, ${new Intl.ListFormat("en-GB").format(totals)} in all.`,
      ...(repeated ? [`${shortAddress(repeated.to)} is paid more than once.`] : []),
      ...(list.entries.some(({ vesting }) => vesting) ? ["Nothing vests: each is paid in full at once."] : []),
      ...(isDescribed ? ["The names and notes become part of the proposal's public text."] : []),
      ...list.account,
    ],
    questions: list.questions,
    payments: (isDescribed ? payouts : []).map(({ entry: { name, note }, token, to, amount, nftId }) => ({
      what: paidWords(unitOf(token), amount, nftId),
      to,
      name,
      note,
    })),
  };
}

async function readPayout(
  request: Request,
  entry: Entry,
  token: TokenInfo | null,
  format: FileFormat | null,
): Promise<Payout> {
  const to = await readPayee(request, entry.address, token);
  if (!token || !isNft(token)) {
    if (!format) throw new Refusal('No column holds amounts. Put them in one headed "amount".');
    const amount = parseAboveZero(entry.amount, {
      ...(token ?? currencyOf(request)),
      ...format,
      ifOtherUnit: OTHER_TOKEN,
    });
    return { entry, token, to, amount, nftId: null, action: payment(token, to, amount) };
  }
  if (!entry.asset.nftId) throw new Refusal(NO_NFT_ID);
  const nftId = parseNftId(entry.asset.nftId);
  const amount = checkNftCount(
    token,
    parseAboveZero(entry.amount || "1", { ...format, decimals: 0, symbol: token.symbol }),
  );
  return { entry, token, to, amount, nftId, action: await nftPayment(request, token, to, nftId, amount) };
}
