import { cut, oneLine } from "../../../governance/text/cut.ts";

const OUR_FAULT = "Snapshot could not read what Gavel sent. Use Snapshot's own site, and tell whoever runs Gavel.";
const RULES_CHANGED = "Press Check again on your draft in Discord, and submit it afresh.";
const LATER_VOTE = "This wallet has a later vote on this proposal, which stands. To change it, vote again.";
const NO_SPACE = "Snapshot no longer has this space. Tell a moderator.";

/** The sequencer's refusals, by how they begin. */
const REFUSALS: Record<string, string> = {
  unauthorized:
    "Snapshot refuses all requests from Gavel's server. Use Snapshot's own site, and tell whoever runs Gavel.",
  "wrong envelope format": OUR_FAULT,
  "wrong domain": OUR_FAULT,
  "wrong types": OUR_FAULT,
  "wrong vote format": OUR_FAULT,
  "wrong alias": OUR_FAULT,
  "too large metadata": OUR_FAULT,
  "too large message": "This is longer than Snapshot takes. Shorten it, and sign again.",
  "wrong timestamp": "This signature is too old for Snapshot, which takes one for six days. Sign again.",
  "invalid space id": NO_SPACE,
  "unknown space": NO_SPACE,
  "signature validation failed":
    "Snapshot did not accept the signature as this wallet's. Check the account and sign again. A Safe has to be on the space's own chain.",
  "unknown proposal": "Snapshot no longer has this proposal: it has been deleted. Use /proposals to see what is open.",
  "not in voting window":
    "Voting was not open when this vote reached Snapshot, so it does not count. Use /proposals to see what is open.",
  "reason not allowed with shutter": "An encrypted vote cannot have a reason. Vote on Snapshot's own site.",
  "invalid choice": "Snapshot says that this choice is not on the ballot. Vote again from the proposal's card.",
  "failed vote validation":
    "This wallet does not meet the space's conditions for voting, such as a least balance or a passport. Its page on Snapshot lists them.",
  "no voting power": "This wallet had no voting power at the proposal's snapshot. Use another wallet.",
  "already voted at later time": LATER_VOTE,
  "already voted same time with lower index":
    "This wallet cast another vote in the same second, which stands. To change it, sign again.",
  "invalid space settings: space hibernated":
    "This space has had no proposal for a year, so Snapshot takes none until an admin reactivates it.",
  "invalid space settings": "Snapshot takes no proposal until an admin mends the space's settings. Tell one of them.",
  "space is using a non-premium network":
    "Snapshot takes proposals on this space's network only from a paying space. Tell one of its admins.",
  "wrong proposal format":
    "Snapshot does not take a part of this proposal, such as a choice or its link. Edit the draft, and submit it again.",
  "proposal end date must be in the future":
    "Its voting would already be over. Sign again, or give it a longer duration.",
  "wrong choices for basic type voting": "A basic vote has two or three choices. Edit the draft, and submit it again.",
  "invalid voting delay": `The space has changed how long a proposal waits. ${RULES_CHANGED}`,
  "invalid voting period": `The space has changed how long voting lasts. ${RULES_CHANGED}`,
  "invalid voting type": `The space has changed its type of vote. ${RULES_CHANGED}`,
  "not allowed to set privacy": `The space has changed whether votes are encrypted. ${RULES_CHANGED}`,
  "invalid proposal content":
    "Snapshot's filters take this text for a scam, most likely for a link in it. Edit the draft, and submit it again.",
  "only space authors can propose":
    "Only the space's authors, moderators and admins can propose. Ask one of them, or use another wallet.",
  "validation failed":
    "This wallet does not meet the space's conditions for proposing. Its page on Snapshot lists them.",
  "invalid snapshot block":
    "Snapshot does not have the block at which votes would be counted. Check your wallet's network, and sign again.",
  "proposal limit reached":
    "The space has had all the proposals that Snapshot allows it in a day or a month. Try again later.",
  "active proposal limit reached for author":
    "This wallet has as many open proposals as Snapshot allows. Try again once one has closed.",
  "proposal body length can not exceed":
    "The text is longer than the # characters that this space may have. Shorten it, and submit it again.",
  "number of choices can not exceed": "This space may have # choices at most. Take some out, and submit it again.",
  "not authorized to archive proposal":
    "Only its author, or a moderator or admin of the space, can delete it. Use another wallet.",
};

/** It answers these as refusals, though they are its own faults, and pass. */
const PASSING = /^(failed to check |unable to fetch block|pinning failed)/;

export const isPassing = (text: string) => PASSING.test(text);

/** What the sequencer said, in plain words and with the next step. */
export function refusalWords(text: string): string {
  const [, words] = Object.entries(REFUSALS).find(([start]) => text.toLowerCase().startsWith(start)) ?? [];
  if (words) return words.replace("#", /\d+/.exec(text)?.[0] ?? "");
  return `Snapshot refused this, and said: "${cut(oneLine(text), 120)}". Try Snapshot's own site.`;
}
