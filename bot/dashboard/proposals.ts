import type { RecordedProposal } from "../../db/stores/records.ts";
import type { Page, PageRequest } from "../../governance/api/values.ts";
import { typeOf } from "../../governance/ballots/ballot.ts";
import { type Dao, unreadNote } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { ProposalState } from "../../governance/proposals/proposal.ts";
import { NotFound } from "../../governance/refusal.ts";
import { analysisOf } from "../links/proposal-view.ts";
import type { BotContext } from "../sources/source.ts";
import { stagesOf } from "../sources/stages.ts";
import { withTimes } from "./block-times.ts";
import { logPosition, POSITIONS, readPage } from "./paging.ts";
import { cacheTallyOverTime } from "./tally-over-time.ts";

export type { RecordedProposal };

const EVENTS = ["queued", "executed", "cancelled", "extended", "vetoed", "edited"] as const;

export interface ProposalsRequest extends PageRequest {
  states?: ProposalState[] | undefined;
  proposer?: Address | undefined;
}

/** The ids that a text could be. Sixty-four digits with no `0x` are most likely hex, but may be decimal. */
function refsIn(typed: string): Set<string> {
  const text = typed.trim().replace(/^#/, "").toLowerCase();
  return new Set([
    ...(/^(?:\d{1,78}|0x[0-9a-f]{1,64})$/.test(text) ? [`${BigInt(text)}`] : []),
    ...(/^[0-9a-f]{64}$/.test(text) ? [`${BigInt(`0x${text}`)}`] : []),
    ...(/^[\w-]{1,100}$/.test(text) ? [text, `0x${text}`, typed.trim()] : []),
  ]);
}

export type ProposalRecord = Awaited<ReturnType<ReturnType<typeof publicProposals>["record"]>>;

/** Proposals that stand at their source, and whose status has been read. */
export function publicProposals(context: BotContext) {
  const { records } = context.db;
  const tallyOverTime = cacheTallyOverTime(context);

  return {
    /** Reads an id. One that is a number may be in decimal or hex. */
    async find(dao: Dao, typed: string): Promise<RecordedProposal> {
      for (const ref of refsIn(typed)) {
        const proposal = await records.proposal(dao.id, ref);
        if (proposal) return proposal;
      }
      throw new NotFound(
        `This DAO has no such proposal.${unreadNote([dao]) || " Give its whole id, in decimal or hex."}`,
      );
    },

    list: (dao: Dao, request: ProposalsRequest): Promise<Page<RecordedProposal>> =>
      readPage(request, {
        shape: POSITIONS.log,
        read: (slice) => records.proposals(dao.id, request, slice),
        positionOf: logPosition,
      }),

    /** A proposal with all that has happened to it. */
    async record(proposal: RecordedProposal) {
      const milestones = await withTimes(context, proposal.dao, await records.milestones(proposal));
      return {
        proposal,
        analysis: analysisOf(proposal),
        events: milestones.flatMap((event) =>
          EVENTS.filter((kind) => kind === event.kind).map((kind) => ({ ...event, kind })),
        ),
        stages: await stagesOf(context, proposal),
        // Such scores are no running total, and hidden ones must not be worked out from the votes.
        tallyOverTime:
          typeOf(proposal.ballot).addsUp && !(proposal.status.turnout && !proposal.status.tally)
            ? await tallyOverTime(proposal)
            : [],
      };
    },
  };
}
