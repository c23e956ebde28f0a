import type { APIEmbed } from "discord.js";
import { type Ballot, choiceWords, typeOf } from "../../governance/ballots/ballot.ts";
import { formatPower } from "../../governance/daos/dao.ts";
import type { Reason } from "../../governance/posts/post.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { defuse } from "../../governance/text/defuse.ts";
import { choiceMarkup, fillOf } from "./draw-tally.ts";
import { addressMarkup, MAX_DESCRIPTION } from "./markup.ts";

const MAX_REASON = 1000;
const MAX_WEIGHT = 50;
/** A longer name gives way to the address: cut short, it could pass for another. */
const MAX_NAME = 60;
const GAP = "\n\n";

function drawChoice(ballot: Ballot, choice: string): string {
  const words = choiceWords(ballot, choice);
  if (words === null) return choice === "split" ? "⬜ **Split vote**" : "⬜ **Other**";
  return `${typeOf(ballot).asks === "one" ? fillOf(ballot, choice) : "🗳️"} **${choiceMarkup(ballot, words)}**`;
}

function drawReason({ dao, ballot }: Proposal, { voter, name, choice, weight, reason }: Reason): string {
  const safeName = defuse(name ?? "", 2 * MAX_NAME);
  const who = safeName && safeName.length <= MAX_NAME ? safeName : addressMarkup(dao.chainId, voter);
  const words = defuse(reason, MAX_REASON);
  const heading = `${drawChoice(ballot, choice)} · ${defuse(formatPower(dao, weight), MAX_WEIGHT)} · ${who}`;
  return words ? `${heading}\n> ${words}` : heading;
}

/** As many of these as one message is sure to hold, whatever names are found later. At least one, if there are any. */
export function reasonsThatFit(proposal: Proposal, reasons: Reason[]): Reason[] {
  let used = 0;
  return reasons.filter((reason) => {
    used += drawReason(proposal, { ...reason, name: null }).length + MAX_NAME + GAP.length;
    return used <= MAX_DESCRIPTION;
  });
}

/** Votes and their reasons, as an embed: there nothing pings, and no link unfurls. */
export function drawReasons(proposal: Proposal, reasons: Reason[]): APIEmbed {
  return {
    description: reasons.map((reason) => drawReason(proposal, reason)).join(GAP),
    footer: { text: "Reasons are the voters' own words" },
  };
}
