import { phrase } from "../../../governance/effects/phrase.ts";
import { encodeCall } from "../../abi.ts";
import type { Order, Sale } from "../../seaport.ts";
import { FULFIL_ORDER, MATCH_ORDERS, privatePurchase, SEAPORT_ADDRESS, saleIn } from "../../seaport.ts";
import type { Meaning, Meanings, PlannedCall } from "../meaning.ts";
import { meaning } from "../meaning.ts";

/** The words for a call that comes to this sale. It gets none where it is anything else. */
function purchase<Args extends unknown[]>(saleOf: (args: Args) => Sale | null): Meaning {
  const isTheirs = (sale: Sale | null, call: PlannedCall): sale is Sale =>
    sale !== null && (sale.reservedFor ?? call.sender) === call.sender;
  return meaning<Args>({
    async say(args, words) {
      const sale = saleOf(args);
      if (!isTheirs(sale, words.call)) return null;
      const { nft, tokenId, count, currency, most, fees, endsAt } = sale;
      const price = async (units: bigint) => (currency ? words.amount(units, currency) : words.native(units));
      const item = await words.nft(tokenId, nft);
      const market = words.call.target === SEAPORT_ADDRESS ? phrase("seaport") : phrase("likeSeaport", words.target());
      const copies = phrase("copies", count, item);
      const what = count === 1n ? item : sale.isDivisible ? phrase("upTo", copies) : copies;
      return phrase("buyOnSeaport", what, market, await price(most), await price(fees), endsAt);
    },
    isOpaque: (args, call) => !isTheirs(saleOf(args), call),
    moves(args) {
      const { currency, payments = [] } = saleOf(args) ?? {};
      return currency ? payments.map((each) => ({ ...each, standard: "erc20", asset: currency, tokenId: null })) : [];
    },
    buys(args) {
      const sale = saleOf(args);
      return sale && { asset: sale.nft, tokenId: sale.tokenId };
    },
    saysMore: true,
  });
}

function plainSale([parameters]: Order): Sale | null {
  const sale = saleIn(parameters);
  return typeof sale === "string" ? null : sale;
}

export const SEAPORT: Meanings = {
  [FULFIL_ORDER]: purchase<[Order]>(([order]) => plainSale(order)),
  [MATCH_ORDERS]: purchase<[Order[], unknown[]]>((args) => {
    const [[order]] = args;
    const sale = order && plainSale(order);
    // Any other orders or pairings could send the NFT, or more money, elsewhere.
    const spelt = (values: unknown[]) => encodeCall(MATCH_ORDERS, values);
    return sale?.reservedFor && order && spelt(privatePurchase(order, sale)) === spelt(args) ? sale : null;
  }),
};
