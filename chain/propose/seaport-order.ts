import { z } from "zod";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { plural } from "../../governance/text/format.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import type { ConsiderationItem, OfferItem, Order } from "../seaport.ts";
import { ORDER, PARAMETERS } from "../seaport.ts";
import { parseExactly } from "./safe-values.ts";

const WHAT_TO_ATTACH = "Attach the order as JSON, with its parameters and its signature.";
const MOST_ITEMS = 20;
/** Where seaport-js and OpenSea's API put an order. */
const WRAPPERS = ["protocol_data", "fulfillment_data", "order", "orders", "listing", "listings"];

const number = z
  .string()
  .regex(/^(?:\d{1,78}|0x[\da-f]{1,64})$/i)
  .transform(BigInt)
  .refine((value) => value < 2n ** 256n);
const small = number.refine((value) => value < 256n);
const address = z
  .string()
  .regex(/^0x[\da-f]{40}$/i)
  .toLowerCase();
const word = z
  .string()
  .regex(/^0x[\da-f]{64}$/i)
  .toLowerCase();
const item = z.object({
  itemType: small,
  token: address,
  identifierOrCriteria: number,
  startAmount: number,
  endAmount: number,
});

const order = z.object({
  parameters: z.object({
    offerer: address,
    zone: address,
    offer: z.array(item).max(MOST_ITEMS),
    consideration: z.array(item.extend({ recipient: address })).max(MOST_ITEMS),
    orderType: small,
    startTime: number,
    endTime: number,
    zoneHash: word,
    salt: number,
    conduitKey: word,
    totalOriginalConsiderationItems: number.optional(),
  }),
  signature: z
    .string()
    .regex(/^0x(?:[\da-f]{2})*$/i)
    .toLowerCase()
    .nullish(),
});

/** The order in a file, and the Seaport that the file names, if any. */
export function readOrderFile(text: string): { order: Order; market: Address | null } {
  let market: Address | null = null;
  let found = parseJson(text);
  for (;;) {
    if (Array.isArray(found) && found.length !== 1)
      throw new Refusal(`It holds ${plural(found.length, "order")}. Attach a file with one.`);
    const fields = z.record(z.string(), z.unknown()).safeParse(Array.isArray(found) ? found[0] : found).data ?? {};
    market = address.safeParse(fields.protocol_address).data ?? market;
    const wrapper = WRAPPERS.find((name) => fields[name]);
    if (!wrapper || fields.parameters) return { order: orderFrom(fields), market };
    found = fields[wrapper];
  }
}

function orderFrom(fields: unknown): Order {
  const { data, error } = order.safeParse(fields);
  if (!data)
    throw new Refusal(
      `"${error.issues[0]?.path.join(".")}" is missing or is not what a Seaport order has there. ${WHAT_TO_ATTACH}`,
    );
  const { offerer, zone, offer, consideration, orderType, startTime, endTime, zoneHash, salt, conduitKey } =
    data.parameters;
  const count = BigInt(consideration.length);
  // Seaport would pay them as tips, and whoever passed the file on could have added them.
  if ((data.parameters.totalOriginalConsiderationItems ?? count) !== count)
    throw new Refusal("Its payments are not just those that the seller signed. Get the order from the seller again.");
  const columns = (each: z.output<typeof item>): OfferItem => [
    each.itemType,
    each.token,
    each.identifierOrCriteria,
    each.startAmount,
    each.endAmount,
  ];
  const asked = consideration.map((each): ConsiderationItem => [...columns(each), each.recipient]);
  return [
    [offerer, zone, offer.map(columns), asked, orderType, startTime, endTime, zoneHash, salt, conduitKey, count],
    data.signature ?? "0x",
  ];
}

function parseJson(text: string): unknown {
  try {
    return parseExactly(text);
  } catch {
    throw new Refusal(`It is not valid JSON. ${WHAT_TO_ATTACH}`);
  }
}

/** Refuses an order that this Seaport would no longer take from anyone. */
export async function checkOrderStands(chain: Chain, market: Address, order: Order): Promise<void> {
  const [parameters, signature] = order;
  const seaport = readerOf(chain, market);
  const counter = await seaport.uint("getCounter(address)", parameters[0]);
  const hash =
    counter !== null && (await seaport.raw(`getOrderHash(${PARAMETERS})`, [...parameters.slice(0, -1), counter]));
  const status = hash && (await seaport.words("getOrderStatus(bytes32)", hash.slice(0, 66)));
  if (!status)
    throw new Refusal(
      "No Seaport answers at that address on this DAO's network. Give its address in the market option.",
    );
  const [, isCancelled, filled] = status;
  if (isCancelled) throw new Refusal("The seller has cancelled this order. Ask for a new one.");
  if (filled) throw new Refusal("This order has been filled already, in whole or in part. Ask for a new one.");
  if (await seaport.uint(`validate(${ORDER}[])`, [order])) return;
  throw new Refusal(
    signature === "0x"
      ? "It has no signature. Ask the seller for the signed order. OpenSea's API gives one only as a listing's fulfillment_data."
      : "Its signature does not hold. It was changed, made for another network or version of Seaport, or cancelled with all the seller's orders. Ask for a new one.",
  );
}
