import { z } from "zod";
import type { DaoRecord } from "../../../bot/dashboard/daos.ts";
import type { Dashboard } from "../../../bot/dashboard/dashboard.ts";
import type { ProposalRecord, RecordedProposal } from "../../../bot/dashboard/proposals.ts";
import type { DatedRules } from "../../../bot/dashboard/rules.ts";
import type { VoteRecord } from "../../../bot/dashboard/votes.ts";
import * as schemas from "../../../governance/api/v2.ts";
import {
  choiceWords,
  HIDDEN_CHOICE,
  type Option,
  readChoice,
  type Tally,
  whyNotChoose,
} from "../../../governance/ballots/ballot.ts";
import { hasUsualLabels } from "../../../governance/ballots/basic.ts";
import { treasuryOf } from "../../../governance/daos/contracts.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import { quorumProgress } from "../../../governance/proposals/outcome.ts";
import { hasModule, labelOf, powerCast } from "../../../governance/proposals/proposal.ts";
import type { Stage } from "../../../governance/proposals/stages.ts";
import { doingNotes, qualifiedWords, termsWords } from "../../../governance/proposals/terms.ts";
import { plainAmount } from "../../../governance/text/format.ts";
import {
  amountsIn,
  daoNameFields,
  daoRecordOf,
  figuresOf,
  proposalDetailOf,
  proposalNameOf,
  proposalOf,
  quorumOf,
  rulesOf,
  type WriteAmount,
} from "./present.ts";
import { type ProposalOfVote, presenter, type Version } from "./version.ts";

const write: WriteAmount = plainAmount;

function scoredOf(dao: Dao, options: Option[], scores: Tally | null) {
  const amount = amountsIn(write, dao.unit);
  return options.map(({ id, label }) => ({ id, label, score: scores && amount(scores[id] ?? 0n) }));
}

const CHOICE_ERROR = "must be an option's id, label or number";
const choiceText = z.union(
  [z.string().trim().min(1, CHOICE_ERROR).max(200, CHOICE_ERROR), z.int().transform(String)],
  CHOICE_ERROR,
);

export function identityOf(dashboard: Dashboard, dao: Dao) {
  const { source, noun, contracts, unit } = dao;
  return {
    ...daoNameFields(dashboard, dao),
    source,
    noun,
    address: contracts?.address ?? null,
    unit: unit && { symbol: unit.symbol, decimals: unit.decimals },
  };
}

/** The general model: any source's DAOs, a ballot for each proposal, and amounts in whole units. */
export function version2(dashboard: Dashboard) {
  const identity = (dao: Dao) => identityOf(dashboard, dao);

  function dao(record: DaoRecord) {
    const { kind, state, isRetrying, missing, progress, reached } = record;
    const { contracts, exactTimes } = record.dao;
    return {
      ...identity(record.dao),
      kind,
      exactTimes,
      timelock: contracts?.timelock ?? null,
      treasury: contracts && treasuryOf(contracts),
      ...daoRecordOf(record),
      pairedWith: record.partner && identity(record.partner),
      sync: { state, isRetrying, missing, progress, position: reached?.position ?? null, time: reached?.time ?? null },
    };
  }

  function proposal(recorded: RecordedProposal) {
    const { status, transactionHash, listing } = recorded;
    const {
      type,
      options,
      takesReason,
      cause,
      most,
      otherwise,
      changeable = false,
      shielded = false,
      rejects = false,
    } = recorded.ballot;
    return {
      ...proposalOf(dashboard, recorded),
      ...quorumOf(recorded, write),
      ...(hasModule(recorded) && { nextStep: null }),
      state: status.state,
      phase: status.phase ?? null,
      editableUntil: status.editableUntil ?? null,
      isEdited: recorded.edits !== undefined,
      bridged: recorded.analysis?.bridged ?? null,
      terms: [...termsWords(recorded), qualifiedWords(recorded) || []].flat(),
      quorumReached: quorumProgress(recorded.ballot, status)?.reached ?? null,
      ballot: {
        type,
        options: scoredOf(recorded.dao, options, status.unscored ? null : status.tally),
        most,
        otherwise: otherwise && scoredOf(recorded.dao, otherwise, status.tally),
        takesReason,
        cause,
        changeable,
        shielded,
        rejects,
      },
      turnout:
        status.turnout || otherwise
          ? {
              power: amountsIn(write, recorded.dao.unit)(powerCast(status)),
              votes: status.turnout?.votes ?? recorded.voteCount,
            }
          : null,
      listing: listing
        ? { url: listing.url, discussion: listing.discussion, flagged: listing.flagged, deleted: listing.deleted }
        : null,
      winners: status.winners ?? null,
      transactionHash,
    };
  }

  const stage = ({ proposal: other }: Stage) => ({
    ...proposalNameOf(dashboard, other.dao, other, labelOf(other)),
    state: other.status.state,
    discussion: other.listing?.discussion ?? null,
  });

  function vote({ choice, weight, split, ...rest }: VoteRecord, { dao, ballot }: ProposalOfVote) {
    const label = choiceWords(ballot, choice);
    const isSplit = choice === "split" && ballot.options.length > 0;
    return {
      ...rest,
      choice: label !== null || isSplit || choice === HIDDEN_CHOICE ? choice : "other",
      label,
      weight: amountsIn(write, dao.unit)(weight),
      split: isSplit && split ? scoredOf(dao, ballot.options, split) : null,
    };
  }

  const figures = figuresOf(dashboard, {
    write,
    state: (state) => state,
    dao: identity,
    turnout: ({ ballot, tally, total }, dao) => ({
      options: scoredOf(dao, ballot.options, tally),
      total: amountsIn(write, dao.unit)(total),
    }),
  });

  return {
    number: 2,
    about: {
      amounts: "Amounts are exact decimal strings in whole units, but for the wei of a call",
      dao: "A DAO's `id`, in any letter case, such as a Snapshot space's `ens.eth`. A governor's address is enough when only one chain has it.",
    },
    states: schemas.proposalState.options,
    choice: {
      cast: choiceText.describe(
        "An option's id, or else its label or its number from 1. `3,1,2` approves or ranks, and `1:2,3:1` weighs.",
      ),
      otherNames: [],
      filter: z
        .string()
        .regex(/^[\w,:.-]{1,100}$/, "must be an option's id")
        .describe("An option's id, `split` or `other`."),
      read: (ballot, given) =>
        ballot.shielded || whyNotChoose(ballot, given) === null ? given : readChoice(ballot, given),
      // Every vote on an unsupported ballot is shown as `other`, whatever its log says.
      stored: ({ type }, given) => (type !== "unsupported" ? given : given === "other" ? undefined : "none"),
    },
    dao: presenter(schemas.daoSummary, dao),
    daoDetail: presenter(schemas.daoDetail, (record: DaoRecord, rules: DatedRules | null) => ({
      ...dao(record),
      rules: rules && {
        votingDelaySeconds: rules.votingDelay?.seconds ?? null,
        votingPeriodSeconds: rules.votingPeriod?.seconds ?? null,
        exceedsThreshold: rules.exceedsThreshold,
        quorumCounts: rules.quorumCounts,
        ...rulesOf(record.dao, rules, write),
      },
    })),
    proposal: presenter(schemas.proposalSummary, proposal),
    proposalDetail: presenter(schemas.proposalDetail, (record: ProposalRecord) => {
      const { dao, ballot } = record.proposal;
      const amount = amountsIn(write, dao.unit);

      const moments = ballot.options.length > 0 ? record.tallyOverTime : [];
      return {
        ...proposal(record.proposal),
        ...proposalDetailOf(record),
        events: record.events,
        actionNotes: doingNotes(record.proposal),
        cites: record.stages.cites.map(stage),
        citedBy: record.stages.citedBy.map(stage),
        tallyOverTime: moments.map(({ time, scores }) => ({
          time,
          scores: ballot.options.map(({ id }) => amount(scores[id] ?? 0n)),
        })),
      };
    }),
    vote: presenter(schemas.vote, vote),
    userVote: presenter(schemas.userVote, (record: VoteRecord, on: ProposalOfVote) => ({
      ...vote(record, on),
      proposal: proposalNameOf(dashboard, on.dao, on, labelOf(on)),
    })),
    csv(record, on) {
      const { choice, label, weight } = vote(record, on);
      return [hasUsualLabels(on.ballot) ? choice : (label ?? choice), weight];
    },
    treasury: presenter(schemas.figures.treasury, figures.treasury),
    delegates: presenter(schemas.figures.delegates, figures.delegates),
    stats: presenter(schemas.figures.stats, figures.stats),
    user: presenter(schemas.figures.user, figures.user),
  } satisfies Version;
}
