import type { APIEmbedField } from "discord.js";
import { stateName } from "../../governance/proposals/lifecycle.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import type { Stage, Stages } from "../../governance/proposals/stages.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { fitLines, MAX_FIELD } from "./markup.ts";

const MAX_TITLE = 60;

function drawStage({ proposal, url }: Stage): string {
  const label = labelOf(proposal);
  const { discussion } = proposal.listing ?? {};
  const link = (text: string, to: string) =>
    `[${text}](<${to.replace(/[()<>]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`)}>)`;
  return [
    `${url ? link(label, url) : label} ${unlinked(proposal.title, MAX_TITLE)}`,
    stateName(proposal),
    ...(discussion ? [`${link("Discussion", discussion)} at ${unlinked(new URL(discussion).hostname, 80)}`] : []),
  ].join(" · ");
}

/** Anyone can cite a check, so the heading claims no more than that. */
export function drawStages({ cites, citedBy }: Stages): APIEmbedField[] {
  const fields = { "Cites a temperature check": cites, "Cited on chain by": citedBy };
  return Object.entries(fields).flatMap(([name, stages]) =>
    stages.length > 0 ? { name, value: fitLines(stages.map(drawStage), MAX_FIELD) } : [],
  );
}
