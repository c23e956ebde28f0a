import { parseEther } from "ethers";
import type { DaoFile } from "./dao-schema.ts";
import { readAddresses, readHoldings } from "./holders.ts";
import {
  type AllowlistPlan,
  isClaimable,
  type MembershipPlan,
  type NftPlan,
  type StakePlan,
  type TokenPlan,
  totalOf,
} from "./plan.ts";
import { amountAt, COUNT, durationAt, ETHER, parseAddress, positiveAmountAt, type Reading } from "./values.ts";

type Given<Kind> = Extract<DaoFile["membership"], { kind: Kind }>;

const at = (...keys: string[]) => ["membership", ...keys];

const FOUNDER_TOKENS = parseEther("1000000");
const CAP_PER_FOUNDING_TOKEN = 10n;
const DEFAULT_NFT_CAP = 10_000;

/** The `membership` part of a DAO file. `decisionTime` is the seconds from a snapshot to the earliest execution. */
export function readMembership(reading: Reading, file: DaoFile, decisionTime: number): MembershipPlan {
  const given = file.membership;
  const symbol = given.symbol?.trim() ?? symbolFor(file.name);
  if (!/^[\w$.-]{1,11}$/.test(symbol)) reading.problems.add(at("symbol"), "Use 1 to 11 plain letters or digits.");

  switch (given.kind) {
    case "token":
      return readToken(reading, given, symbol);
    case "nft":
      return readNft(reading, given, symbol);
    case "stake":
      return readStake(reading, given, symbol, decisionTime);
    case "members": {
      const members = readAddresses(reading, at("members"), given.members ?? ["deployer"]);
      return { kind: "members", symbol, holdings: members.map((address) => ({ address, amount: 1n })) };
    }
  }
}

function readToken(reading: Reading, given: Given<"token">, symbol: string): TokenPlan {
  const tokens = { decimals: 18, symbol };
  const listed =
    given.allocations === undefined
      ? null
      : readHoldings(reading, at("allocations"), given.allocations, { ...tokens, canVest: true });
  const defaultCap = CAP_PER_FOUNDING_TOKEN * (totalOf(listed ?? []) || FOUNDER_TOKENS);
  const cap = given.cap === undefined ? defaultCap : positiveAmountAt(reading, at("cap"), given.cap, tokens);
  const holdings = listed ?? [{ address: reading.deployer, amount: cap / CAP_PER_FOUNDING_TOKEN }];

  const { claim, sale } = given;
  return {
    kind: "token",
    symbol,
    cap,
    holdings,
    claimAmount: claim ? positiveAmountAt(reading, at("claim", "amount"), claim.amount, tokens) : 0n,
    salePrice: sale ? positiveAmountAt(reading, at("sale", "price"), sale.price, ETHER) : 0n,
    allowlist: readAllowlist(reading, given.allowlist),
    ...(given.distribution === "claim" && holdings.some(isClaimable) && { isClaimed: true }),
  };
}

function readNft(reading: Reading, given: Given<"nft">, symbol: string): NftPlan {
  const { presale, sale, allowlist } = given;
  const listed = given.allocations ?? ["deployer"];
  return {
    kind: "nft",
    symbol,
    cap: positiveAmountAt(reading, at("cap"), given.cap ?? DEFAULT_NFT_CAP, COUNT),
    holdings: readHoldings(reading, at("allocations"), listed, { ...COUNT, symbol, defaultAmount: "1" }),
    baseUri: given.baseUri?.trim() ?? "",
    presale: presale
      ? {
          price: amountAt(reading, at("presale", "price"), presale.price, ETHER),
          duration: durationAt(reading, at("presale", "duration"), presale.duration ?? 0),
        }
      : null,
    sale: sale ? { price: amountAt(reading, at("sale", "price"), sale.price, ETHER) } : null,
    walletLimit: amountAt(reading, at("walletLimit"), given.walletLimit ?? 0, COUNT),
    allowlist: readAllowlist(reading, allowlist),
  };
}

function readStake(reading: Reading, given: Given<"stake">, symbol: string, decisionTime: number): StakePlan {
  const { asset = "ETH", withdrawalDelay = `${decisionTime} seconds` } = given;
  return {
    kind: "stake",
    symbol,
    asset:
      asset.trim().toUpperCase() === "ETH"
        ? null
        : reading.problems.attempt(at("asset"), null, () => parseAddress(asset.trim())),
    withdrawalDelay: durationAt(reading, at("withdrawalDelay"), withdrawalDelay),
  };
}

function readAllowlist(reading: Reading, given: Given<"token">["allowlist"]): AllowlistPlan | null {
  if (!given) return null;
  return {
    places: positiveAmountAt(reading, at("allowlist", "places"), given.places, COUNT),
    fee: amountAt(reading, at("allowlist", "fee"), given.fee ?? 0, ETHER),
    addresses: readAddresses(reading, at("allowlist", "addresses"), given.addresses ?? []),
  };
}

/** "Garden Club" becomes GC, and "Gardeners" GARD. */
function symbolFor(name: string): string {
  const words = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toUpperCase()
    .match(/[A-Z\d]+/g) ?? ["VOTE"];
  return (words.length === 1 ? words.join("") : words.map((word) => word[0]).join("")).slice(0, 4);
}
