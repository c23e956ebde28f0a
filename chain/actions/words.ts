import { formatAmount, formatDuration, plural } from "../../governance/format.ts";
import type { GovernorProfile } from "../../governance/governor.ts";
import { type Address, shortAddress, ZERO_ADDRESS } from "../../governance/hex.ts";
import { cut } from "../../governance/text/cut.ts";
import { oneLine } from "../../governance/text/one-line.ts";
import { describeChain } from "../known-chains.ts";
import type { Lookups } from "./lookups.ts";
import type { PlannedCall } from "./meaning.ts";
import type { TokenInfo } from "./token-info.ts";

const MAX_LISTED = 5;
const MAX_QUOTED = 60;

export type Words = ReturnType<typeof wordsFor>;

/** The phrases for one call. Every address that they shorten is added to `mentioned`. */
export function wordsFor(call: PlannedCall, profile: GovernorProfile, lookups: Lookups, mentioned: Set<Address>) {
  const is = (known: Address | null | undefined, other = call.target) => !call.remote && other === known;
  const tokenInfo = async (asset = call.target) => (call.remote ? null : lookups.token(asset));

  function short(account: Address): string {
    mentioned.add(account);
    return shortAddress(account);
  }

  function address(account: Address): string {
    if (account === ZERO_ADDRESS) return "the zero address";
    if (is(profile.timelock, account)) return `the treasury (${short(account)})`;
    return is(profile.address, account) ? `the governor (${short(account)})` : short(account);
  }

  /** Anyone can call a token ETH or USDC, so the name never stands without the address. */
  async function token(asset = call.target): Promise<string> {
    const info = await tokenInfo(asset);
    return info?.symbol ? `${symbolOf(info)} (token ${short(asset)})` : `token ${short(asset)}`;
  }

  async function amount(units: bigint, asset = call.target): Promise<string> {
    const info = await tokenInfo(asset);
    if (!info) return `${plural(units, "base unit")} of ${await token(asset)}`;
    return `${formatAmount(units, info.decimals)} ${info.symbol ? "" : "of "}${await token(asset)}`;
  }

  /** How long a span of the governor's own clock lasts. */
  async function seconds(units: bigint): Promise<number> {
    return Number(units) * (profile.clock === "timestamp" ? 1 : await lookups.secondsPerBlock());
  }

  return {
    call,
    profile,
    onGovernor: is(profile.address),
    onTimelock: is(profile.timelock),
    onVotingToken: is(profile.token?.address),
    address,
    target: () => address(call.target),
    addresses: (accounts: Address[]) => listOf(accounts, address),
    quorumDenominator: lookups.quorumDenominator,
    supply: lookups.supply,
    salePrices: lookups.salePrices,
    seconds,
    tokenInfo,
    token,
    amount,
    nft: async (tokenId: bigint, asset = call.target) => `NFT #${tokenId} of ${await token(asset)}`,
    native: (wei: bigint) =>
      `${formatAmount(wei, 18)} ${call.remote ? "ETH" : describeChain(profile.chainId).currency}`,

    /** A span of the governor's own clock. */
    async span(units: bigint): Promise<string> {
      if (profile.clock === "timestamp") return formatDuration(units);
      return `${plural(units, "block")} (about ${formatDuration(await seconds(units), 2)})`;
    },
  };
}

/** The first few items, and how many more there are. */
export function listOf<Item>(items: Item[], show: (item: Item) => string, max = MAX_LISTED): string {
  const more = items.length > max ? ` and ${items.length - max} more` : "";
  return items.length === 0 ? "none" : items.slice(0, max).map(show).join(", ") + more;
}

/** Hostile text in quotation marks that it cannot close. */
export function quoted(text: string): string {
  return `"${cut(oneLine(text), MAX_QUOTED).replace(/["“”„‟＂]/g, "'")}"`;
}

function symbolOf({ symbol }: TokenInfo): string {
  return /^[a-z][\w.+-]*$/i.test(symbol) ? symbol : quoted(symbol);
}
