import { ZeroHash } from "ethers";
import type { Address, Hex } from "../governance/hex.ts";
import { ZERO_ADDRESS } from "../governance/hex.ts";
import { largerOf } from "../governance/larger-of.ts";

/** Seaport 1.6 has this address on every chain that has it. */
export const SEAPORT_ADDRESS: Address = "0x0000000000000068f116a894984e2db1123eb395";

export const ITEM = { native: 0n, erc20: 1n, erc721: 2n, erc1155: 3n };

export type OfferItem = [type: bigint, token: Address, id: bigint, startAmount: bigint, endAmount: bigint];
export type ConsiderationItem = [...OfferItem, recipient: Address];

/** Where an order is hashed, its last field is the offerer's counter. */
export type OrderParameters = [
  offerer: Address,
  zone: Address,
  offer: OfferItem[],
  consideration: ConsiderationItem[],
  orderType: bigint,
  startTime: bigint,
  endTime: bigint,
  zoneHash: Hex,
  salt: bigint,
  conduitKey: Hex,
  signedConsiderationItems: bigint,
];

export type Order = [parameters: OrderParameters, signature: Hex];

const OFFER = "uint8,address,uint256,uint256,uint256";
export const PARAMETERS = `(address,address,(${OFFER})[],(${OFFER},address)[],uint8,uint256,uint256,bytes32,uint256,bytes32,uint256)`;
export const ORDER = `(${PARAMETERS},bytes)`;
export const FULFIL_ORDER = `fulfillOrder(${ORDER},bytes32)`;
export const MATCH_ORDERS = `matchOrders(${ORDER}[],((uint256,uint256)[],(uint256,uint256)[])[])`;

/** An order that sells one NFT for one currency. */
export interface Sale {
  seller: Address;
  nft: Address;
  tokenId: bigint;
  count: bigint;
  /** `null` for the chain's own. */
  currency: Address | null;
  /** Each at the most that it can come to, since an auction's price moves. */
  payments: { to: Address; amount: bigint }[];
  most: bigint;
  /** The part of that which does not go to the seller. */
  fees: bigint;
  isAuction: boolean;
  /** Others can buy some of its copies, and whoever fills it then gets the rest. */
  isDivisible: boolean;
  /** The one buyer of a private sale. */
  reservedFor: Address | null;
  endsAt: bigint;
}

const isNftItem = ([type]: OfferItem | ConsiderationItem) => type === ITEM.erc721 || type === ITEM.erc1155;
const sumOf = (payments: Sale["payments"]) => payments.reduce((sum, { amount }) => sum + amount, 0n);

/** What an order sells and for how much, or else why it is no plain sale. */
export function saleIn([seller, , offer, consideration, orderType, , endsAt]: OrderParameters): Sale | string {
  const [item, second] = offer;
  if (!item || second || !isNftItem(item) || item[3] !== item[4])
    return "It does not sell exactly one NFT: it may be a bid, or a bundle. Attach a listing of one.";
  const [, nft, tokenId, count] = item;
  const reserving = consideration.find((each) => each.slice(0, 5).join() === item.join());
  const asked = consideration.filter((each) => each !== reserving);
  const [type = ITEM.native, token = ZERO_ADDRESS] = asked[0] ?? [];
  if (type > ITEM.erc20 || asked.some((each) => each[0] !== type || each[1] !== token))
    return "It asks for an NFT in return, or for several currencies. Attach a listing with one price.";
  const payments = asked.map(([, , , start, end, to]) => ({ to, amount: largerOf(start, end) }));
  return {
    ...{ seller, nft, tokenId, count, payments, endsAt },
    currency: type === ITEM.native ? null : token,
    most: sumOf(payments),
    fees: sumOf(payments.filter(({ to }) => to !== seller)),
    isAuction: asked.some(([, , , start, end]) => start !== end),
    isDivisible: orderType % 2n === 1n,
    reservedFor: reserving?.[5] ?? null,
  };
}

/**
 * The arguments of `matchOrders` that take a private sale. `fulfillOrder` would have the buyer send the NFT to itself,
 * which takes an approval of the whole collection.
 */
export function privatePurchase(order: Order, sale: Sale): [Order[], number[][][][]] {
  const [[, , , consideration, , startTime, endTime, , salt]] = order;
  const { currency, most, reservedFor } = sale;
  const payment: OfferItem = [currency ? ITEM.erc20 : ITEM.native, currency ?? ZERO_ADDRESS, 0n, most, most];
  const offer = most > 0n ? [payment] : [];
  const own: OrderParameters = [
    reservedFor ?? ZERO_ADDRESS,
    ZERO_ADDRESS,
    offer,
    [],
    0n,
    startTime,
    endTime,
    ZeroHash,
    salt,
    ZeroHash,
    0n,
  ];
  return [[order, [own, "0x"]], consideration.map((item, at) => [[[isNftItem(item) ? 0 : 1, 0]], [[0, at]]])];
}
