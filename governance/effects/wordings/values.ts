import { type Address, checksummed, shortAddress } from "../../hex.ts";
import { formatAmount, formatDuration, plural } from "../../text/format.ts";
import type { Role, RuleName } from "../effect.ts";

const PHASES = ["closed", "the presale", "the public sale"];

const SETTINGS: Record<RuleName, string> = {
  quorum: "quorum",
  quorumPoints: "quorum",
  timelockDelay: "timelock delay",
  votingPeriod: "voting period",
  claimAmount: "free claim",
  salePrice: "token sale",
  proposalThreshold: "proposal threshold",
  thresholdPoints: "proposal threshold",
  votingDelay: "voting delay",
  lateExtension: "extension after a late quorum",
  salePhase: "sale's phase",
  publicPrice: "public sale price",
  presalePrice: "presale price",
  walletLimit: "limit for each address",
  allowlistFee: "allowlist fee",
  allowlistPlaces: "allowlist",
};

/** The parts of a sentence: addresses, assets, amounts, settings and lists. */
export const VALUES = {
  zeroAddress: "the zero address",
  treasury: (at: Address) => `the treasury (${shortAddress(at)})`,
  governor: (at: Address) => `the governor (${shortAddress(at)})`,
  votingToken: (at: Address) => `the voting token (${shortAddress(at)})`,
  contract: (at: Address, name: string) => `${checksummed(at)} (${name})`,
  role: (role: Role) =>
    role === "OTHER" ? "a role that Gavel cannot name" : `the ${role.toLowerCase().replace("_", " ")} role`,
  roleId: (start: string) => `role ${start}…`,

  token(at: Address, symbol: string, isKnown: boolean) {
    const where = `token ${isKnown ? shortAddress(at) : checksummed(at)}`;
    return symbol ? `${symbol} (${where})` : where;
  },
  amount: (units: bigint, decimals: number, asset: string) => `${formatAmount(units, decimals)} ${asset}`,
  amountOf: (units: bigint, decimals: number, token: string) => `${formatAmount(units, decimals)} of ${token}`,
  baseUnits: (units: bigint, token: string) => `${plural(units, "base unit")} of ${token}`,
  anyAmount: (token: string) => `any amount of ${token}`,
  amountOrNft: (amount: string) => `${amount}, or its NFT of that id,`,
  nft: (tokenId: bigint) => `NFT #${tokenId}`,
  copies: (count: bigint, nft: string) => `${count} × ${nft}`,
  ofToken: (nfts: string, token: string) => `${nfts} of ${token}`,

  setting: (rule: RuleName) => SETTINGS[rule],
  duration: (seconds: bigint) => formatDuration(seconds),
  blocks: (count: bigint, seconds: number) => `${plural(count, "block")} (about ${formatDuration(seconds, 2)})`,
  votes: (count: bigint) => plural(count, "vote"),
  nfts: (count: bigint) => plural(count, "NFT"),
  places: (count: bigint) => plural(count, "place"),
  points: (points: bigint) => `${formatAmount(points, 2)}% of the supply`,
  fraction: (part: bigint, whole: bigint) => `${part}${whole === 100n ? "%" : `/${whole}`} of the supply`,
  numerator: (part: bigint) => `a numerator of ${part}`,
  priceEach: (price: string) => `${price} each`,
  phase: (phase: bigint) => PHASES[Number(phase)] ?? `number ${phase}`,
  closed: "closed",
  none: "none",

  list: (more: number, ...items: string[]) => items.join(", ") + (more > 0 ? ` and ${more} more` : ""),
  array: (items: string) => `[${items}]`,
  argument: (name: string, value: string) => `${name}: ${value}`,
};
