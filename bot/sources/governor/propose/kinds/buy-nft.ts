import { readerOf } from "../../../../../chain/abi.ts";
import { inCurrency } from "../../../../../chain/known-chains.ts";
import { isGavelMarket, listedPrice } from "../../../../../chain/propose/market.ts";
import { callAction } from "../../../../../chain/propose/propose-call.ts";
import { readAccount } from "../../../../../chain/read-account.ts";
import { parseAmount, parseNftId } from "../../../../../governance/input/parse-amount.ts";
import { Refusal, within } from "../../../../../governance/refusal.ts";
import { currencyOf, optional, type Plan, type Request, required } from "../request.ts";
import { planOrder } from "./seaport.ts";

const UNKNOWN_MARKET = "That market does not run Gavel's own code, so it could take the money and deliver nothing.";

/** Buys a listed NFT. The action carries the most that it may cost, so no market can take more. */
export async function planPurchase(request: Request): Promise<Plan> {
  const { context, chain, file } = request;
  if (file) return within(file.name, () => planOrder(request, file.text));
  const account = (typed: string) => readAccount(context, chain, typed);
  const nft = await required(request, "nft", account);
  const id = await required(request, "id", parseNftId);
  const named = await optional(request, "market", account);
  const limit = await optional(request, "max_price", (typed) => parseAmount(typed, currencyOf(request)));

  const holder = await readerOf(chain, nft).address("ownerOf(uint256)", id);
  if (!holder) throw new Refusal(`There is no NFT #${id} at that address, so it is not for sale. Check both.`);
  // A Gavel market holds what it lists.
  const market = named ?? holder;
  const [price, ours] = await Promise.all([listedPrice(chain, market, nft, id), isGavelMarket(chain, market)]);
  if (price === null || (!ours && !named)) {
    throw new Refusal(
      `NFT #${id} is not for sale on ${named ? "that" : "a Gavel"} market. Ask its owner to list it, or attach their Seaport order.`,
    );
  }
  if (limit !== null && limit < price) {
    throw new Refusal(`max_price: NFT #${id} costs ${inCurrency(chain.id, price)}. Allow at least that much.`);
  }
  const most = limit ?? price;
  return {
    actions: [{ ...callAction(market, "buy(address,uint256,uint256)", nft, id, most), value: most }],
    notes: [`It costs ${inCurrency(chain.id, price)} now.`, ...(ours ? [] : [UNKNOWN_MARKET])],
  };
}
