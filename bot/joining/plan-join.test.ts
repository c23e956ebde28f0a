import { parseEther as ether } from "ethers";
import { expect, it } from "vitest";
import { describePlan, planJoin } from "./plan-join.ts";

const token = { address: "0x", symbol: "GOV", decimals: 18, standard: "erc20" };
const closed = {
  chainId: 1,
  token,
  cap: ether("1000"),
  remaining: ether("50"),
  allowlist: null,
  claim: null,
  sale: null,
};
const allowlist = { fee: ether("0.01"), places: 5n, left: 2n };
const full = { ...allowlist, left: 0n };
const claim = ether("10");
const sale = { price: ether("0.1"), needsPlace: false };
const gated = { allowlist, sale: { ...sale, needsPlace: true } };
const nft = { token: { ...token, decimals: 0, standard: "erc721" }, cap: 500n, remaining: 500n, sale };

function outcome(offered, { amount = null, sponsored = false, ...eligibility }) {
  const terms = { ...closed, walletLimit: null, presaleEndsAt: null, ...offered };
  const applicant = {
    blocked: false,
    listed: false,
    claimed: false,
    available: terms.remaining,
    balance: 0n,
    ...eligibility,
  };
  return describePlan(terms, planJoin(terms, applicant, { amount, sponsored }));
}

it.each([
  ["Claim 10 GOV for free.", { claim, sale }, {}],
  ["Buy 1 GOV for 0.1 ETH.", { claim, sale }, { claimed: true }],
  ["Buy 2.5 GOV for 0.25 ETH.", { claim, sale }, { amount: ether("2.5") }],
  ["Buy 0.5 GOV for 0.05 ETH.", { claim, sale, remaining: ether("0.5") }, {}],
  ["Buy 0.000000000000000001 GOV for 0.000000000000000001 ETH.", { sale }, { amount: 1n }],
  ["Join the allowlist for 0.01 ETH, then claim 10 GOV for free.", { allowlist, claim }, {}],
  ["Join the allowlist for 0.01 ETH, then buy 1 GOV for 0.1 ETH: 0.11 ETH in all.", gated, {}],
  ["Join the allowlist for 0.01 ETH.", gated, { amount: 0n }],
  ["Join the allowlist for 0.01 ETH.", { allowlist }, {}],
  ["Join the allowlist for 0.01 ETH.", { ...gated, claim }, { sponsored: true }],
  ["Already on the allowlist.", { ...gated, claim }, { sponsored: true, listed: true, claimed: true }],
  ["Buy 1 GOV for 0.1 ETH.", { ...gated, allowlist: full }, { listed: true }],
  ["Mint 1 GOV for 0.1 ETH.", { ...nft, allowlist: full }, {}],
  ["Mint 1 GOV for free.", { ...nft, sale: { ...sale, price: 0n } }, {}],
])("plans: %s", (plan, terms, applicant) => expect(outcome(terms, applicant)).toBe(plan));

it.each([
  ["This account is blocked", { sale }, { blocked: true }],
  ["That address is blocked", { sale }, { blocked: true, sponsored: true }],
  ["Sold out: all 1,000 GOV", { ...gated, remaining: 0n }, {}],
  ["Only 50 GOV left", gated, { amount: ether("51") }],
  ["all its places are taken. A vote", { ...gated, allowlist: full }, {}],
  ["Come back for the public sale", { ...gated, allowlist: full, presaleEndsAt: 1 }, {}],
  ["already claimed", { claim }, { claimed: true }],
  ["Too few tokens are left for a claim", { allowlist, claim, remaining: 1n }, {}],
  ["sale is closed. Use /join with no amount", { allowlist, claim }, { amount: 1n }],
  ["neither giving out nor selling", {}, {}],
  ["has no allowlist", { sale }, { amount: 0n }],
  ["each must do it themselves", { claim }, { sponsored: true }],
  [
    "at most 3 to each address. This account has room for 1 GOV",
    { ...nft, walletLimit: 3n },
    { available: 1n, amount: 2n },
  ],
  ["has reached that", { ...nft, walletLimit: 3n }, { available: 0n }],
  ["at most 100 at a time", nft, { amount: 101n }],
])("refuses: %s", (words, terms, applicant) => expect(() => outcome(terms, applicant)).toThrow(words));
