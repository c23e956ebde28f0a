import {
  type APIActionRowComponent,
  type APIButtonComponent,
  type APIButtonComponentWithCustomId,
  type APIComponentInMessageActionRow,
  type APISelectMenuOption,
  ButtonStyle,
  ComponentType,
} from "discord.js";
import { describeChain } from "../../chain/known-chains.ts";
import type { Ballot, Option } from "../../governance/ballots/ballot.ts";
import { typeOf, whyNoChoice } from "../../governance/ballots/ballot.ts";
import { hasUsualLabels } from "../../governance/ballots/basic.ts";
import { inParts } from "../../governance/in-parts.ts";
import { awaitsVotes } from "../../governance/posts/notes.ts";
import { nextStep } from "../../governance/proposals/lifecycle.ts";
import {
  hasModule,
  isSignal,
  isTakenDown,
  openOptions,
  type Proposal,
  pageUrlOf,
} from "../../governance/proposals/proposal.ts";
import type { Stages } from "../../governance/proposals/stages.ts";
import { cut, oneLine } from "../../governance/text/cut.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import { hasRounds } from "./draw-poll.ts";

const MAX_BUTTON_URL = 512;
const MAX_LABEL = 80;
const MAX_HOST = 60;
const PER_ROW = 5;
const MOST_IN_MENU = 25;

const BASIC_STYLES: Record<string, ButtonStyle.Success | ButtonStyle.Danger> = {
  for: ButtonStyle.Success,
  against: ButtonStyle.Danger,
};

export type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

const type = ComponentType.Button;
const rowOf = (components: Row["components"]): Row => ({ type: ComponentType.ActionRow, components });

/** A button that comes back to a command. */
export function actionButton(
  label: string,
  custom_id: string,
  style: APIButtonComponentWithCustomId["style"] = ButtonStyle.Secondary,
): APIButtonComponentWithCustomId {
  return { type, style, label, custom_id };
}

/** A menu in a row of its own. Discord refuses an empty one, so with no options there is none. */
export function menuRow(custom_id: string, placeholder: string, options: APISelectMenuOption[]): Row[] {
  return options.length > 0 ? [rowOf([{ type: ComponentType.StringSelect, custom_id, placeholder, options }])] : [];
}

/** Two options may have one label, or labels that are alike as far as they are shown, so each but the basic has its number. */
export function optionName({ options }: Ballot, option: Option): string {
  return hasUsualLabels({ options })
    ? option.label
    : cut(`${options.indexOf(option) + 1}. ${oneLine(option.label)}`, MAX_LABEL);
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

const isCastHere = (ballot: Ballot) => whyNoChoice(ballot) === null;

/** More single choices than a row has buttons, or a poll's approvals. */
function hasMenu(ballot: Ballot): boolean {
  const { asks } = typeOf(ballot);
  return asks === "one" ? ballot.options.length > PER_ROW : asks === "some" && ballot.poll !== undefined;
}

/** One for each of a few single choices. Any other ballot has one that opens it, unless a menu holds it all. */
function voteButtons({ key, ballot, status }: Proposal): APIButtonComponent[] {
  const { length } = ballot.options;
  const { asks } = typeOf(ballot);
  if (!isCastHere(ballot) || (hasMenu(ballot) && length <= MOST_IN_MENU)) return [];
  if (asks !== "one" || length > PER_ROW) {
    const label = length > MOST_IN_MENU ? `Search all ${length} options` : "Vote";
    const others = (ballot.otherwise ?? []).map(
      ({ id, label }) => ({ type, style: ButtonStyle.Secondary, label, custom_id: `vote:${key}:${id}` }) as const,
    );
    return [{ type, style: ButtonStyle.Primary, label, custom_id: `vote:${key}:` }, ...others];
  }
  return openOptions(ballot, status.phase).map((option) => ({
    type,
    style: (ballot.type === "basic" && BASIC_STYLES[option.id]) || ButtonStyle.Secondary,
    label: optionName(ballot, option),
    custom_id: `vote:${key}:${option.id}`,
  }));
}

function voteMenu({ key, ballot }: Proposal): Row[] {
  if (!isCastHere(ballot) || !hasMenu(ballot)) return [];
  const options = ballot.options
    .slice(0, MOST_IN_MENU)
    .map((option) => ({ label: optionName(ballot, option), value: option.id }));
  const placeholder = ballot.options.length > MOST_IN_MENU ? `Vote for one of the first ${MOST_IN_MENU}` : "Vote";
  const several = typeOf(ballot).asks === "some" && {
    placeholder: "Vote: pick all that you approve",
    max_values: options.length,
  };
  return [rowOf([{ type: ComponentType.StringSelect, custom_id: `vote:${key}`, placeholder, options, ...several }])];
}

function siteButtons({ listing, ballot, status }: Proposal): APIButtonComponent[] {
  if (!listing) return [];
  const { url, discussion } = listing;
  // Its host is all that tells a reader where a proposer's link leads, and the end of a host is what counts.
  const host = discussion ? new URL(discussion).hostname : "";
  return [
    ...linkButton(awaitsVotes(status) && !isCastHere(ballot) ? "Vote on Snapshot" : "See it on Snapshot", url),
    ...linkButton(`Discussion at ${host.length > MAX_HOST ? `…${host.slice(-MAX_HOST)}` : host}`, discussion),
  ];
}

function advanceButtons({ key }: Proposal, { advances, admits }: Stages): APIButtonComponent[] {
  const [label, kind] = admits ? ["Propose them as members", ":member"] : ["Propose on chain", ""];
  return advances ? [{ type, style: ButtonStyle.Primary, label, custom_id: `propose:from:${key}${kind}` }] : [];
}

/** A poll has no page, so what does not fit its card is shown in Discord. */
function pollButtons(proposal: Proposal): APIButtonComponent[] {
  const { key, ballot, status } = proposal;
  if (!ballot.poll) return [];
  const hasMore = descriptionText(proposal.description).includes("\n");
  const buttons = [
    hasMore && ["Read in full", "read"],
    hasRounds(proposal)
      ? ["See the rounds", "rounds"]
      : ballot.options.length > PER_ROW && status.tally !== null && ["See all scores", "rounds"],
    ballot.poll.signed && status.state === "closed" && ["Get the ballots", "export"],
  ].filter((button) => button !== false);
  return buttons.map(([label = "", verb]) => ({
    type,
    style: ButtonStyle.Secondary,
    label,
    custom_id: `poll:${verb}:${key}`,
  }));
}

/** What can be pressed on the note that tells a poll's result. */
export function drawResultButtons(proposal: Proposal, stages: Stages): Row[] {
  return inParts(advanceButtons(proposal, stages), PER_ROW).map(rowOf);
}

/** Where a ballot that Gavel does not understand can be looked into. */
function explorerLink({ ballot, dao, transactionHash }: Proposal): string | null {
  const { explorerUrl } = describeChain(dao.chainId);
  return ballot.type === "unsupported" && explorerUrl && transactionHash
    ? `${explorerUrl}/tx/${transactionHash}`
    : null;
}

/** What can be pressed on a proposal's card. */
export function drawButtons(proposal: Proposal, dashboardUrl: string | null, stages: Stages): Row[] {
  if (proposal.dropped || isTakenDown(proposal)) return [];
  const isOpen = awaitsVotes(proposal.status);
  const buttons = [
    ...(isOpen ? voteButtons(proposal) : stepButtons(proposal)),
    ...advanceButtons(proposal, stages),
    ...pollButtons(proposal),
    ...linkButton("Read in full", pageUrlOf(dashboardUrl, proposal)),
    ...linkButton("See it on the explorer", explorerLink(proposal)),
    ...siteButtons(proposal),
  ];
  return [...(isOpen ? voteMenu(proposal) : []), ...inParts(buttons, PER_ROW).map(rowOf)];
}
