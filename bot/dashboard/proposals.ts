import { keccak256 } from "ethers";
import type { RecordedProposal } from "../../db/stores/records.ts";
import type { ProposalDetail, ProposalSummary } from "../../governance/api/proposal.ts";
import type { Page, PageRequest } from "../../governance/api/values.ts";
import { type Dao, unreadNote } from "../../governance/daos/dao.ts";
import { analysisView } from "../../governance/effects/lines.ts";
import type { Address } from "../../governance/hex.ts";
import { isSignal } from "../../governance/proposals/known-proposal.ts";
import { nextStep } from "../../governance/proposals/lifecycle.ts";
import { defeatCause, quorumProgress } from "../../governance/proposals/outcome.ts";
import type { ProposalState } from "../../governance/proposals/proposal.ts";
import { NotFound } from "../../governance/refusal.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import type { Context } from "../runtime/context.ts";
import { withTimes } from "./block-times.ts";
import { inDecimals } from "./decimals.ts";
import { proposalNameOf } from "./names.ts";
import { logPosition, mapPage, POSITIONS, readPage } from "./paging.ts";
import { cacheTallyOverTime } from "./tally-over-time.ts";

const EVENTS = ["queued", "executed", "cancelled", "extended"] as const;

export interface ProposalsRequest extends PageRequest {
  states?: ProposalState[] | undefined;
  proposer?: Address | undefined;
}

/** The ids that a text could be. Sixty-four digits with no `0x` are most likely hex, but may be decimal. */
function idsIn(typed: string): bigint[] {
  const text = typed.trim().replace(/^#/, "");
  const plain = /^(?:\d{1,78}|0x[0-9a-f]{1,64})$/i.test(text) ? [BigInt(text)] : [];
  return /^[0-9a-f]{64}$/i.test(text) ? [...plain, BigInt(`0x${text}`)] : plain;
}

/** Proposals that are on the chain and whose status has been read. */
export function publicProposals(context: Context) {
  const { records } = context.db;
  const tallyOverTime = cacheTallyOverTime(context);

  function summary(proposal: RecordedProposal): ProposalSummary {
    const { dao, status, proposer, voteCount, blockNumber, transactionHash } = proposal;
    const { state, opensAt, closesAt, eta, expiresAt } = status;
    return inDecimals({
      ...proposalNameOf(context, proposal),
      summary: proposal.summary,
      proposer,
      state,
      defeatCause: state === "defeated" ? defeatCause(dao.profile, status) : null,
      nextStep: nextStep(status),
      isSignal: isSignal(proposal),
      tally: status.tally,
      quorum: status.quorum,
      quorumCounted: quorumProgress(dao.profile, status)?.counted ?? null,
      majority: status.majority,
      voteCount,
      voteStart: proposal.voteStart,
      voteEnd: status.voteEnd,
      createdAt: proposal.created?.at ?? null,
      ...{ opensAt, closesAt, eta, expiresAt, blockNumber, transactionHash },
    });
  }

  return {
    /** Reads a decimal or hex id. */
    async find(dao: Dao, typed: string): Promise<RecordedProposal> {
      for (const id of idsIn(typed)) {
        const proposal = await records.proposal(dao.id, id);
        if (proposal) return proposal;
      }
      throw new NotFound(
        `This DAO has no such proposal.${unreadNote([dao]) || " Give its whole id, in decimal or hex."}`,
      );
    },

    async list(dao: Dao, request: ProposalsRequest): Promise<Page<ProposalSummary>> {
      const page = await readPage(request, {
        shape: POSITIONS.log,
        read: (slice) => records.proposals(dao.id, request, slice),
        positionOf: logPosition,
      });
      return mapPage(page, summary);
    },

    async detail(proposal: RecordedProposal): Promise<ProposalDetail> {
      const { dao, description, actions, analysis } = proposal;
      const milestones = await withTimes(context, dao, await records.milestones(proposal));
      const view = analysisView(analysis, dao.profile);
      return {
        ...summary(proposal),
        description: descriptionText(description),
        descriptionHash: keccak256(Buffer.from(description.slice(2), "hex")),
        actions: actions.map((action, index) => ({
          ...action,
          value: `${action.value}`,
          summary: view.actions[index] ?? null,
        })),
        simulation: view.simulation,
        effects: view.effects,
        events: milestones.flatMap((event) =>
          EVENTS.filter((kind) => kind === event.kind).map((kind) => ({ ...event, kind })),
        ),
        tallyOverTime: await tallyOverTime(proposal),
      };
    },
  };
}
