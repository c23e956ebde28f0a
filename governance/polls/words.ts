import { unitName } from "../daos/dao.ts";
import { shortAddress } from "../hex.ts";
import { labelOf, type Proposal } from "../proposals/proposal.ts";
import { pollRulesOf } from "./voter.ts";

/* All of these are hostile plain text, since they name DAOs and tokens. */

/** What a ballot weighs, and as of when. */
export function weightWords(proposal: Proposal): string {
  const { weight } = pollRulesOf(proposal);
  const { own, unit } = proposal.dao;
  if (weight.by === "member") return "One vote for each member who was in this server when it opened.";
  const block = `block ${weight.block.toLocaleString("en-US")}`;
  const power = `voting power in ${own?.about?.name ?? "the DAO"}`;
  if (weight.by === "space")
    return `Weighed by ${power} as on its proposal ${labelOf({ handle: weight.proposal.replace(/^0x/, "").toLowerCase() })} (${block}), the newest that Snapshot tells of.`;
  if (weight.by === "power") return `Weighed by ${power} when it opened (${block}).`;
  const token = `${unitName(unit)} (${shortAddress(weight.contract)}${weight.tokenId === null ? "" : `, id ${weight.tokenId}`})`;
  return `Weighed by the ${token} held when it opened (${block}).`;
}

export function trustWords(proposal: Proposal): string {
  const { signed, weight } = pollRulesOf(proposal);
  if (!signed) return "Ballots are not signed, so this poll trusts the operator who runs Gavel.";
  const limit = weight.by === "member" ? " Only the operator can tell that each is another member's." : "";
  return `Each ballot is signed, and anyone can recount them.${limit}`;
}

/** `who` begins the sentence. */
export function whyNoWeight(proposal: Proposal, who: string): string {
  const { by } = pollRulesOf(proposal).weight;
  const label = labelOf(proposal);
  if (by === "holding")
    return `${who} held no ${unitName(proposal.dao.unit)} when ${label} opened. What came later counts from the next poll on.`;
  if (by === "space") return `${who} had no voting power at the block where ${label} counts it.`;
  return `${who} had no voting power when ${label} opened. Tokens count for whoever they were delegated to then, or for nobody. Use /delegate to be ready for the next poll.`;
}

export function whyUnknown(proposal: Proposal, what: string): string {
  const remedy =
    pollRulesOf(proposal).weight.by === "holding"
      ? "Its node no longer has that block, and today's balance does not count. Whoever runs Gavel can add an archive node to RPC_URL."
      : "Try again in a minute.";
  return `Gavel cannot tell what ${what} had when ${labelOf(proposal)} opened. ${remedy}`;
}
