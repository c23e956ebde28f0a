import { type APIButtonComponent, ComponentType } from "discord.js";
import type { Dao } from "../../governance/daos/dao.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { type Flood, isCrowd } from "../../governance/posts/flood.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { plural } from "../../governance/text/format.ts";
import { actionButton } from "./draw-buttons.ts";
import { authorOf, type Card, STATE_LOOKS } from "./draw-card.ts";
import { addressMarkup, nameMarkup } from "./markup.ts";

const MAX_TITLE = 60;

function sourceOf({ id }: Flood, { dao, proposer }: Proposal): { whose: string; why: string } {
  if (isCrowd(id)) return { whose: "on a crowded day", why: "So many proposals came in a day that these got no card." };
  if (!proposer || proposer === ZERO_ADDRESS) {
    return { whose: "found together", why: "So many proposals were found at once that these got no card." };
  }
  const who = addressMarkup(dao.chainId, proposer);
  return { whose: "from one account", why: `${who} made so many proposals that these got no card.` };
}

function whereTheyStand({ count, open, contending }: Flood): string {
  const lines = [
    [open, "🗳️ Open or opening soon"],
    [contending, "⚠️ Drew enough votes, and got a card"],
    [count - open - contending, "❌ Closed without passing"],
  ] as const;
  return lines.flatMap(([some, words]) => (some > 0 ? `${words}: ${some.toLocaleString("en-US")}` : [])).join("\n");
}

function listButton(dao: Dao): APIButtonComponent {
  return actionButton("List proposals", `proposals:1:${dao.ref}`);
}

/** The one message that stands for a flood's proposals. `null` if a reorg has dropped them all. */
export function drawFlood(flood: Flood): Card | null {
  const [first] = flood.first;
  if (!first) return null;
  const { whose, why } = sourceOf(flood, first);
  const rest = flood.count - flood.first.length;
  const named = flood.first.map((proposal) => nameMarkup(proposal, MAX_TITLE));
  const embed = {
    author: authorOf(first.dao),
    title: `${plural(flood.count, "more proposal")} ${whose}`,
    description: `${why} Any of them that draws the votes to pass gets its own. Use /proposal or /vote with its number.`,
    color: STATE_LOOKS.unknown.color,
    fields: [
      { name: "Where they stand", value: whereTheyStand(flood) },
      {
        name: "Among them",
        value: [...named, ...(rest > 0 ? [`…and ${rest.toLocaleString("en-US")} more`] : [])].join("\n"),
      },
    ],
    footer: { text: "Titles are the proposer's words · Moderators can use /dao mute" },
  };
  return { embeds: [embed], components: [{ type: ComponentType.ActionRow, components: [listButton(first.dao)] }] };
}
