import type { VotingToken } from "../../governance/daos/contracts.ts";
import type { Address } from "../../governance/hex.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { answered, numbersOf } from "./kind.ts";

/** What a `token` or `nft` DAO offers now. Each offer is `null` while it is closed. Prices are in wei. */
export interface JoinTerms {
  chainId: number;
  token: VotingToken;
  cap: bigint;
  remaining: bigint;
  allowlist: { fee: bigint; places: bigint; left: bigint } | null;
  claim: bigint | null;
  /** `price` is that of one whole token. */
  sale: { price: bigint; needsPlace: boolean } | null;
  walletLimit: bigint | null;
  /** When a timed presale turns public, in Unix seconds. */
  presaleEndsAt: number | null;
}

/** Where an account stands with those terms. */
export interface Applicant {
  blocked: boolean;
  listed: boolean;
  claimed: boolean;
  /** The most that may be bought for it. */
  available: bigint;
  balance: bigint;
}

export async function readJoinTerms(chain: Chain, token: VotingToken): Promise<JoinTerms> {
  const read = numbersOf(chain, token.address);
  const isNft = token.standard === "erc721";
  const [cap, remaining, allowlist, claim, sale, limits] = await Promise.all([
    read("cap()"),
    read("remainingSupply()"),
    readAllowlist(chain, token.address),
    isNft ? null : read("claimAmount()"),
    readSale(chain, token.address),
    isNft ? readNftLimits(chain, token.address) : null,
  ]);
  return {
    chainId: chain.id,
    token,
    cap,
    remaining,
    allowlist,
    claim: claim || null,
    sale,
    walletLimit: limits?.walletLimit || null,
    presaleEndsAt: sale?.needsPlace ? (limits?.presaleEndsAt ?? null) : null,
  };
}

async function readAllowlist(chain: Chain, address: Address): Promise<JoinTerms["allowlist"]> {
  const read = numbersOf(chain, address);
  if (!(await read("allowlistEnabled()"))) return null;
  const [fee, places, left] = await Promise.all([
    read("allowlistFee()"),
    read("allowlistPlaces()"),
    read("allowlistPlacesLeft()"),
  ]);
  return { fee, places, left };
}

async function readSale(chain: Chain, address: Address): Promise<JoinTerms["sale"]> {
  const read = numbersOf(chain, address);
  if (!(await read("saleOpen()"))) return null;
  const [price, needsPlace] = await Promise.all([read("salePrice()"), read("saleNeedsAllowlist()")]);
  return { price, needsPlace: needsPlace === 1n };
}

async function readNftLimits(chain: Chain, address: Address) {
  const [, duration, , , walletLimit] = answered(await readerOf(chain, address).words("saleTerms()"));
  const presaleEndsAt = duration ? Number((await numbersOf(chain, address)("launchedAt()")) + duration) : null;
  return { walletLimit, presaleEndsAt };
}

export async function readApplicant(chain: Chain, terms: JoinTerms, account: Address): Promise<Applicant> {
  const read = numbersOf(chain, terms.token.address);
  const [blocked, listed, claimed, available, balance] = await Promise.all([
    read("isBlocked(address)", account),
    terms.allowlist && read("isAllowlisted(address)", account),
    terms.claim && read("hasClaimed(address)", account),
    read("availableTo(address)", account),
    read("balanceOf(address)", account),
  ]);
  return { blocked: blocked === 1n, listed: listed === 1n, claimed: claimed === 1n, available, balance };
}

/** Rounded up, as the contract does. */
export function costOf({ decimals }: VotingToken, price: bigint, amount: bigint): bigint {
  const whole = 10n ** BigInt(decimals);
  return (amount * price + whole - 1n) / whole;
}
