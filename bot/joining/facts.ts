import { getAddress } from "ethers";
import { asPrice } from "../../chain/known-chains.ts";
import type { JoinTerms } from "../../chain/membership/sale.ts";
import type { StakeTerms } from "../../chain/membership/stake.ts";
import { type Dao, formatPower } from "../../governance/daos/dao.ts";
import type { Fact } from "../../governance/signing/signing.ts";
import { formatAmount, formatDuration, formatRounded, inUnits } from "../../governance/text/format.ts";

export const FROM_NOW_ON = "It counts in votes that open from now on.";

/** What a DAO offers, for the reply and the page alike. */
export function joinFacts(terms: JoinTerms): Fact[] {
  const { chainId, token, allowlist, claim, sale, walletLimit, presaleEndsAt } = terms;
  const facts: Fact[] = [];
  if (allowlist && (!sale || sale.needsPlace)) {
    const places = `${formatAmount(allowlist.left, 0)} of ${formatAmount(allowlist.places, 0)} places left`;
    facts.push({ label: "Allowlist", text: `${places}, ${asPrice(chainId, allowlist.fee)} to join` });
  }
  if (claim) facts.push({ label: "Free claim", text: `${inUnits(token, claim)}, once for each address` });
  if (sale) {
    const presale = token.standard === "erc721" && sale.needsPlace;
    const price = `${asPrice(chainId, sale.price)} for each ${token.symbol}`;
    facts.push({ label: presale ? "Presale price" : "Price", text: sale.price === 0n ? "Free" : price });
  }
  if (presaleEndsAt) facts.push({ label: "Public sale opens", unixTime: presaleEndsAt });
  if (sale && walletLimit) facts.push({ label: "Limit", text: `${inUnits(token, walletLimit)} for each address` });
  const left = `${formatRounded(terms.remaining, token.decimals)} of ${inUnits(token, terms.cap)}`;
  return [...facts, { label: "Supply left", text: left }];
}

export function stakeFacts(dao: Dao, { asset, symbol, decimals, delaySeconds }: StakeTerms): Fact[] {
  return [
    { label: "Voting power", text: `1 ${symbol} gives ${formatPower(dao, 10n ** BigInt(decimals))}` },
    { label: "Wait after unstaking", text: delaySeconds === 0 ? "None" : formatDuration(delaySeconds) },
    ...(asset ? [{ label: "Token staked", address: getAddress(asset) }] : []),
  ];
}
