import {
  type APIActionRowComponent,
  type APIButtonComponent,
  type APIComponentInMessageActionRow,
  ButtonStyle,
  ComponentType,
} from "discord.js";
import { describeChain } from "../../chain/known-chains.ts";
import type { Ballot, Option } from "../../governance/ballots/ballot.ts";
import { inParts } from "../../governance/in-parts.ts";
import { awaitsVotes } from "../../governance/posts/notes.ts";
import { nextStep } from "../../governance/proposals/lifecycle.ts";
import { hasModule, isSignal, type Proposal, proposalPath } from "../../governance/proposals/proposal.ts";
import { cut, oneLine } from "../../governance/text/cut.ts";

const MAX_BUTTON_URL = 512;
const MAX_LABEL = 80;
const PER_ROW = 5;
const MOST_IN_MENU = 25;

const BASIC_STYLES: Record<string, ButtonStyle.Success | ButtonStyle.Danger> = {
  for: ButtonStyle.Success,
  against: ButtonStyle.Danger,
};

export type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

const type = ComponentType.Button;
const rowOf = (components: Row["components"]): Row => ({ type: ComponentType.ActionRow, components });

/** Two options may have one label, or labels that are alike as far as they are shown, so each but the basic has its number. */
export function optionName({ type, options }: Ballot, option: Option): string {
  return type === "basic" ? option.label : cut(`${options.indexOf(option) + 1}. ${oneLine(option.label)}`, MAX_LABEL);
}

function linkButton(label: string, url: string | null): APIButtonComponent[] {
  return url && url.length <= MAX_BUTTON_URL ? [{ type, style: ButtonStyle.Link, label, url }] : [];
}

function stepButtons(proposal: Proposal): APIButtonComponent[] {
  const step = nextStep(proposal.status);
  if (!step || isSignal(proposal) || hasModule(proposal)) return [];
  const label = step === "queue" ? "Queue" : "Execute";
  return [{ type, style: ButtonStyle.Primary, label, custom_id: `execute:${proposal.key}` }];
}

function voteButtons({ key, ballot }: Proposal): APIButtonComponent[] {
  if (ballot.options.length > PER_ROW) return [];
  return ballot.options.map((option) => ({
    type,
    style: (ballot.type === "basic" && BASIC_STYLES[option.id]) || ButtonStyle.Secondary,
    label: optionName(ballot, option),
    custom_id: `vote:${key}:${option.id}`,
  }));
}

/** For more options than a row has buttons. Any more than a menu holds are left to /vote. */
function voteMenu({ key, ballot }: Proposal): Row[] {
  if (ballot.options.length <= PER_ROW) return [];
  const options = ballot.options
    .slice(0, MOST_IN_MENU)
    .map((option) => ({ label: optionName(ballot, option), value: option.id }));
  const placeholder =
    ballot.options.length > MOST_IN_MENU ? "Vote for one of these, or use /vote for the rest" : "Vote";
  return [rowOf([{ type: ComponentType.StringSelect, custom_id: `vote:${key}`, placeholder, options }])];
}

/** Where a ballot that Gavel does not understand can be looked into. */
function explorerLink({ ballot, dao, transactionHash }: Proposal): string | null {
  const { explorerUrl } = describeChain(dao.chainId);
  return ballot.type === "unsupported" && explorerUrl && transactionHash
    ? `${explorerUrl}/tx/${transactionHash}`
    : null;
}

/** What can be pressed on a proposal's card. */
export function drawButtons(proposal: Proposal, dashboardUrl: string | null): Row[] {
  if (proposal.dropped) return [];
  const isOpen = awaitsVotes(proposal.status);
  const buttons = [
    ...(isOpen ? voteButtons(proposal) : stepButtons(proposal)),
    ...linkButton("Read in full", dashboardUrl && dashboardUrl + proposalPath(proposal)),
    ...linkButton("See it on the explorer", explorerLink(proposal)),
  ];
  return [...(isOpen ? voteMenu(proposal) : []), ...inParts(buttons, PER_ROW).map(rowOf)];
}
