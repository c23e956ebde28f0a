import { ZeroHash } from "ethers";
import { readerOf } from "../../../../../chain/abi.ts";
import { tokenInfo } from "../../../../../chain/actions/token-info.ts";
import { headOf } from "../../../../../chain/chain.ts";
import { callAction } from "../../../../../chain/propose/propose-call.ts";
import { checkOrderStands, readOrderFile } from "../../../../../chain/propose/seaport-order.ts";
import { readAccount } from "../../../../../chain/read-account.ts";
import type { Order, Sale } from "../../../../../chain/seaport.ts";
import { FULFIL_ORDER, MATCH_ORDERS, privatePurchase, SEAPORT_ADDRESS, saleIn } from "../../../../../chain/seaport.ts";
import { treasuryOf } from "../../../../../governance/daos/contracts.ts";
import { checksummed, shortAddress } from "../../../../../governance/hex.ts";
import { parseAmount, parseNftId } from "../../../../../governance/input/parse-amount.ts";
import { Refusal } from "../../../../../governance/refusal.ts";
import { formatDuration, formatMoment, formatPercent, inUnits } from "../../../../../governance/text/format.ts";
import { readRules } from "../../rules.ts";
import type { Plan, Request } from "../request.ts";
import { currencyOf, optional } from "../request.ts";

/** A fee above this share of the price is more than markets and royalties usually take. */
const USUAL_FEE_PERCENT = 15n;
const RESTRICTED = 2n;
const BY_CONTRACT = 4n;

const NOT_SEAPORT = "That is not Seaport 1.6's own address, so it could take the money and deliver nothing.";
const HAS_ZONE =
  "A zone has to approve this sale. If it wants a fresh signature, as marketplaces' zones do, no proposal can give one: see the simulation.";

/** Refuses a sale that is not the one that the options describe, or that the treasury cannot take. */
async function checkSale(request: Request, sale: Sale): Promise<void> {
  const { context, chain, dao } = request;
  const nft = await optional(request, "nft", (typed) => readAccount(context, chain, typed));
  const id = await optional(request, "id", parseNftId);
  if ((nft ?? sale.nft) !== sale.nft || (id ?? sale.tokenId) !== sale.tokenId)
    throw new Refusal(
      `It sells NFT #${sale.tokenId} of ${checksummed(sale.nft)}, which is not the one in the options. Correct or clear them.`,
    );
  const treasury = treasuryOf(dao.profile);
  if (sale.reservedFor && sale.reservedFor !== treasury)
    throw new Refusal(
      `It is a private sale, whose NFT goes to ${checksummed(sale.reservedFor)}. Ask for one to the treasury, ${checksummed(treasury)}.`,
    );
  const collection = readerOf(chain, sale.nft);
  const owner = await collection.address("ownerOf(uint256)", sale.tokenId);
  const isHeld = owner
    ? owner === sale.seller
    : ((await collection.uint("balanceOf(address,uint256)", sale.seller, sale.tokenId)) ?? 0n) >= sale.count;
  if (!isHeld) throw new Refusal(`The seller does not hold NFT #${sale.tokenId} now. Ask whoever does for an order.`);
}

/** What to say of an order's time, given how long the DAO takes. */
async function timeNotes({ context, chain, dao }: Request, [[, , , , , startsAt, endsAt]]: Order): Promise<string[]> {
  const [head, { votingDelay, votingPeriod, timelockSeconds }] = await Promise.all([
    headOf(chain),
    readRules(context, dao),
  ]);
  // A chain with no traffic has an old head, and a test chain may be ahead of the calendar.
  const now = Math.max(head.timestamp, Math.floor(context.now() / 1000));
  if (endsAt <= now) throw new Refusal(`It expired on ${formatMoment(endsAt)}. Ask the seller for a new one.`);
  const wait = Math.ceil((votingDelay?.seconds ?? 0) + (votingPeriod?.seconds ?? 0) + (timelockSeconds ?? 0));
  const ending =
    endsAt <= now + wait
      ? `Warning: the order ends on ${formatMoment(endsAt)}, before this proposal can be executed, which takes about ${formatDuration(wait, 2)}. Ask the seller for a longer one.`
      : `It has to be executed before the order ends on ${formatMoment(endsAt)}. Until then the seller can cancel it.`;
  return [ending, ...(startsAt > now ? [`It cannot be filled before ${formatMoment(startsAt)}.`] : [])];
}

/** Fills a signed Seaport order, with the treasury as the buyer. */
export async function planOrder(request: Request, text: string): Promise<Plan> {
  const { context, chain } = request;
  const { order, market: inFile } = readOrderFile(text);
  const [parameters] = order;
  const [, , , , orderType] = parameters;
  const sale = saleIn(parameters);
  if (typeof sale === "string") throw new Refusal(sale);
  if (orderType >= BY_CONTRACT)
    throw new Refusal("A contract makes this order, and can change it. Attach one that its seller signed.");
  const market =
    (await optional(request, "market", (typed) => readAccount(context, chain, typed))) ?? inFile ?? SEAPORT_ADDRESS;
  const times = await timeNotes(request, order);
  await checkOrderStands(chain, market, order);
  await checkSale(request, sale);

  const { currency, most, fees, payments, seller, isAuction } = sale;
  const unit = currency ? await tokenInfo(chain, currency) : currencyOf(request);
  if (!unit) throw new Refusal("Its price is in something that does not answer like a token. Ask for another order.");
  const limit = await optional(request, "max_price", (typed) => parseAmount(typed, unit));
  if (limit !== null && limit < most)
    throw new Refusal(`It costs ${isAuction ? "up to " : ""}${inUnits(unit, most)}, which is more than max_price.`);

  const purchase = sale.reservedFor
    ? callAction(market, MATCH_ORDERS, ...privatePurchase(order, sale))
    : callAction(market, FULFIL_ORDER, order, ZeroHash);
  const approval = (amount: bigint) => callAction(currency ?? "", "approve(address,uint256)", market, amount);
  const feeParts = payments
    .filter(({ to }) => to !== seller)
    .map(({ to, amount }) => `${inUnits(unit, amount)} to ${shortAddress(to)}`);
  const feeWords = `${fees * 100n > most * USUAL_FEE_PERCENT ? "Warning: fees" : "Fees"} take ${formatPercent(fees, most)} of that: ${feeParts.join(", ")}.`;
  return {
    // An auction may cost less than was approved, and the rest must not stay open.
    actions: currency
      ? [approval(most), purchase, ...(isAuction ? [approval(0n)] : [])]
      : [{ ...purchase, value: most }],
    notes: [
      ...(market === SEAPORT_ADDRESS ? [] : [NOT_SEAPORT]),
      ...times,
      `It costs ${isAuction ? "up to " : ""}${inUnits(unit, most)}, and the NFT goes to the treasury.`,
      fees > 0n ? feeWords : "All of that goes to the seller.",
      ...(orderType >= RESTRICTED ? [HAS_ZONE] : []),
    ],
  };
}
