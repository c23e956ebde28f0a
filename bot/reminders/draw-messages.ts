import { type APIActionRowComponent, type APIButtonComponent, ButtonStyle, ComponentType } from "discord.js";
import { describeChain } from "../../chain/known-chains.ts";
import type { Takeover } from "../../db/stores/takeovers.ts";
import { choiceWords, type Vote } from "../../governance/ballots/ballot.ts";
import { formatPower } from "../../governance/daos/dao.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { inParts } from "../../governance/in-parts.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { plural } from "../../governance/text/format.ts";
import { deadlineMarkup } from "../feed/draw-card.ts";
import { choiceMarkup } from "../feed/draw-tally.ts";
import { addressMarkup, nameMarkup, wholeAddressMarkup } from "../feed/markup.ts";

/** A DM. */
export interface Letter {
  lines: string[];
  components: APIActionRowComponent<APIButtonComponent>[];
}

/** Where a DM comes from, and the way back to the proposal's card. */
export interface Origin {
  serverName: string;
  cardUrl: string;
}

function nameOf(proposal: Proposal): string {
  return `${nameMarkup(proposal)} · ${unlinked(proposal.dao.name, 60)}`;
}

function powerOf({ dao }: Proposal, amount: bigint): string {
  return unlinked(formatPower(dao, amount), 60);
}

function linkRow(links: Record<string, string | null>): Letter["components"] {
  const components = Object.entries(links).flatMap(([label, url]): APIButtonComponent[] =>
    url ? [{ type: ComponentType.Button, style: ButtonStyle.Link, label, url }] : [],
  );
  return [{ type: ComponentType.ActionRow, components }];
}

/** A vote on which a member has power that they have not used. */
export interface Reminder {
  proposal: Proposal;
  unused: { account: Address | null; power: bigint }[];
  origin: Origin;
}

/** This many fit one message. */
export const MOST_TOGETHER = 20;

const howToStop = ({ serverName }: Origin) =>
  `-# You asked for reminders in ${unlinked(serverName, 100)}. Use \`/remind turn:Off\` there to stop them.`;

/** It holds no signed link, so members can be told that Gavel never asks them to sign from a DM. */
export function drawReminders(reminders: Reminder[]): Letter | null {
  const inOrder = reminders.toSorted((a, b) => a.proposal.status.closesAt - b.proposal.status.closesAt);
  const [first, second] = inOrder;
  if (!first || !second) return first ? drawReminder(first) : null;
  const lines = inOrder.map(
    ({ proposal }) => `- ${nameMarkup(proposal, 38)}, closing <t:${proposal.status.closesAt}:R>`,
  );
  const buttons = inOrder.map(({ proposal, origin }) => [`Go to ${labelOf(proposal)}`, origin.cardUrl] as const);
  return {
    lines: [
      `⏰ **Reminder to vote** on ${plural(lines.length, "proposal")} · ${unlinked(first.proposal.dao.name, 60)}`,
      ...lines,
      howToStop(first.origin),
    ],
    components: inParts(buttons, 5).flatMap((row) => linkRow(Object.fromEntries(row))),
  };
}

function drawReminder({ proposal, unused, origin }: Reminder): Letter {
  const { chainId } = proposal.dao;
  return {
    lines: [
      `⏰ **Reminder to vote** on ${nameOf(proposal)}`,
      `Closes ${deadlineMarkup(proposal, proposal.status.closesAt)}`,
      ...unused.map(
        ({ account, power }) =>
          `${account ? addressMarkup(chainId, account) : "You"} can still vote with ${powerOf(proposal, power)}.`,
      ),
      howToStop(origin),
    ],
    components: linkRow({ "Go to the proposal": origin.cardUrl }),
  };
}

export function drawConfirmation(
  proposal: Proposal,
  vote: { voter: Address; choice: Vote["choice"]; weight: bigint; transactionHash: Hex },
  origin: Origin,
): Letter {
  const { chainId } = proposal.dao;
  const { explorerUrl } = describeChain(chainId);
  const words = choiceWords(proposal.ballot, vote.choice);
  const how = words === null ? "" : ` **${choiceMarkup(proposal.ballot, words)}**`;
  return {
    lines: [
      `✅ **Vote confirmed:** ${addressMarkup(chainId, vote.voter)} voted${how} on ${nameOf(proposal)}`,
      `It counts for ${powerOf(proposal, vote.weight)}.`,
      `-# This wallet used a voting link that you asked for in ${unlinked(origin.serverName, 100)}.`,
    ],
    components: linkRow({
      "Go to the proposal": origin.cardUrl,
      "See the transaction": explorerUrl && vote.transactionHash && `${explorerUrl}/tx/${vote.transactionHash}`,
    }),
  };
}

export const AFTER_TAKEOVER =
  "Whoever did it could sign with that wallet. If that was not you, move its funds to a new one. To take it back, use /link.";

/** It does not say who has the wallet now, which is as private as any other link. */
export function takeoverLine({ account, takenAt }: Takeover): string {
  return `⚠️ **Wallet unlinked:** another member linked ${wholeAddressMarkup(account)} <t:${Math.floor(takenAt / 1000)}:f>.`;
}

export function drawTakeover(takeover: Takeover, serverName: string): Letter {
  return {
    lines: [
      takeoverLine(takeover),
      `It no longer counts for you, or for your roles, in ${unlinked(serverName, 100)}.`,
      AFTER_TAKEOVER,
    ],
    components: [],
  };
}
