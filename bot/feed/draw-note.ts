import type { EditKind, NoteKind, NoticeKind } from "../../governance/posts/post.ts";
import { isEdit } from "../../governance/posts/post.ts";
import { bridgeWords, nextStep, stateName } from "../../governance/proposals/lifecycle.ts";
import { hasModule, type Proposal } from "../../governance/proposals/proposal.ts";
import { qualifiedWords, WHY_OBJECTION } from "../../governance/proposals/terms.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { deadlineMarkup, STATE_LOOKS, stateWords } from "./draw-card.ts";
import { drawFailure, drawNextStep, drawSignal } from "./draw-next-step.ts";
import { drawNotice, isNotice } from "./draw-notice.ts";
import { drawTallyLine, drawWinners } from "./draw-tally.ts";
import { nameMarkup, timeMarkup } from "./markup.ts";

type Note = { icon: string; headline: string; detail: (string | null)[] };

const NOTES: Record<NoteKind, (proposal: Proposal) => Note> = {
  open: (proposal) => ({
    icon: STATE_LOOKS.active.icon,
    headline: "Voting is open",
    detail: [`Closes ${deadlineMarkup(proposal, proposal.status.closesAt)}`],
  }),
  result: (proposal) => {
    const { state } = proposal.status;
    if (state === "closed") {
      return {
        icon: STATE_LOOKS.closed.icon,
        headline: "Closed",
        detail: [drawWinners(proposal), drawTallyLine(proposal)],
      };
    }
    const deed = proposal.analysis?.bridged === "all" ? "send it on" : "carry it out";
    const invitation = hasModule(proposal) ? drawNextStep(proposal) : `Anyone can ${deed} from its card.`;
    const qualified = qualifiedWords(proposal);
    const sequel = drawSignal(proposal) ?? drawFailure(proposal) ?? invitation;
    return {
      icon: STATE_LOOKS[state === "defeated" ? state : "succeeded"].icon,
      headline: state === "defeated" ? stateWords(proposal) : "Passed",
      detail: [
        drawTallyLine(proposal),
        qualified && unlinked(qualified, 600),
        nextStep(proposal.status) && state === "succeeded" ? sequel : null,
      ],
    };
  },
  queued: (proposal) => {
    const { eta } = proposal.status;
    const who = hasModule(proposal) ? "The DAO's own site" : "Anyone";
    const from = eta === null ? null : `${who} can execute it from ${timeMarkup(eta)}`;
    return { icon: STATE_LOOKS.queued.icon, headline: "Queued", detail: [from, drawFailure(proposal)] };
  },
  executed: (proposal) => ({
    icon: STATE_LOOKS.executed.icon,
    headline: stateName(proposal),
    detail: [bridgeWords(proposal.analysis?.bridged)],
  }),
  vetoed: () => ({
    icon: STATE_LOOKS.vetoed.icon,
    headline: "Vetoed",
    detail: ["It will not be carried out, whatever its votes."],
  }),
  objection: (proposal) => ({
    icon: "✋",
    headline: "Objection period",
    detail: [WHY_OBJECTION, `Closes ${deadlineMarkup(proposal, proposal.status.closesAt)}`],
  }),
  cancelled: (proposal) => ({ icon: STATE_LOOKS.cancelled.icon, headline: stateName(proposal), detail: [] }),
  expired: () => ({
    icon: STATE_LOOKS.expired.icon,
    headline: "Expired",
    detail: ["Nobody carried it out in time. It would have to be proposed again."],
  }),
};

/** `change` is empty where outsiders' words are withheld. */
function editNote({ edits }: Proposal, change: string): Note {
  const message = change && unlinked(edits?.message ?? "", 400);
  const detail = [
    unlinked(change, 500),
    "Its card shows it as it is now.",
    message && `Its proposer says:\n> ${message}`,
  ];
  return { icon: "✏️", headline: "Edited", detail };
}

/** A short reply to a card. It names the proposal, so it still reads well if the card is gone. */
export function drawNote(kind: NoteKind | NoticeKind | EditKind, proposal: Proposal, why = ""): string {
  if (isNotice(kind)) return drawNotice(kind, proposal, why);
  const { icon, headline, detail } = isEdit(kind) ? editNote(proposal, why) : NOTES[kind](proposal);
  return [`${icon} **${headline}:** ${nameMarkup(proposal)}`, ...detail.filter(Boolean)].join("\n");
}

/** What stands in a note's place once it is untrue. */
export function drawCorrection(kind: NoteKind | NoticeKind | EditKind, proposal: Proposal): string {
  // This takes no reorg where votes Against raise the quorum, as they do in Nouns.
  if (kind === "quorum" && !proposal.dropped) return `↩️ Quorum is no longer met on ${nameMarkup(proposal)}`;
  // Nor where a deadline that had passed can be moved.
  const isReopened = kind === "result" && proposal.status.terms !== undefined && !proposal.dropped;
  if (proposal.listing || isReopened)
    return `↩️ **Withdrawn:** what stood here is no longer true of ${nameMarkup(proposal)}`;
  return `↩️ **Withdrawn:** the chain reorganised, and what stood here is no longer true of ${nameMarkup(proposal)}`;
}
