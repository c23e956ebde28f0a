import type { DaoRecord } from "../../../bot/dashboard/daos.ts";
import type { Dashboard } from "../../../bot/dashboard/dashboard.ts";
import type { ProposalRecord, RecordedProposal } from "../../../bot/dashboard/proposals.ts";
import type { DatedRules } from "../../../bot/dashboard/rules.ts";
import type { VoteRecord } from "../../../bot/dashboard/votes.ts";
import { proposalFields } from "../../../governance/api/fields.ts";
import * as schemas from "../../../governance/api/v1.ts";
import type { Tally } from "../../../governance/ballots/ballot.ts";
import { BASIC_CHOICES } from "../../../governance/ballots/basic.ts";
import { treasuryOf } from "../../../governance/daos/contracts.ts";
import { contractsOf, type Dao } from "../../../governance/daos/dao.ts";
import type { Span } from "../../../governance/daos/rules.ts";
import { asGovernorDao, GOVERNOR } from "../../../governance/governor/profile.ts";
import { asGovernorProposal, usualBallotOf } from "../../../governance/governor/proposal.ts";
import type { Hex } from "../../../governance/hex.ts";
import { isSignal, labelOf, type ProposalState } from "../../../governance/proposals/proposal.ts";
import {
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
import { word } from "./requests.ts";
import { type ProposalOfVote, presenter, type Version } from "./version.ts";

const write: WriteAmount = (value) => `${value}`;

function tallyOf(scores: Tally) {
  return { for: `${scores.for ?? 0}`, against: `${scores.against ?? 0}`, abstain: `${scores.abstain ?? 0}` };
}

const stateOf = (state: ProposalState) => schemas.proposalState.options.find((one) => one === state) ?? "unknown";
const CAUSES = proposalFields.defeatCause.unwrap().options;

/** On a chain, a transaction made everything. */
const mined = <Logged extends { transactionHash: Hex | null }>(logged: Logged) => ({
  ...logged,
  transactionHash: logged.transactionHash ?? "0x",
});

const spanOf = (span: Span | null) => span && { ticks: `${span.ticks}`, seconds: span.seconds };

/** The first version, which has governors only, and counts in their tokens' smallest units. */
export function version1(dashboard: Dashboard): Version {
  const identity = (dao: Dao) => ({ ...daoNameFields(dashboard, dao), address: contractsOf(dao).address });

  function dao(record: DaoRecord) {
    const { state, missing, progress, reached } = record;
    const { profile } = asGovernorDao(record.dao);
    const { clock, choices, quorumCounts, takesReason, timelock } = profile;
    const dialect = profile.family ?? profile.dialect;
    return {
      ...identity(record.dao),
      ...{ dialect, clock, choices, quorumCounts, takesReason, timelock },
      treasury: treasuryOf(profile),
      ...daoRecordOf(record),
      sync: { state, missing, progress, block: reached?.position ?? null, blockTime: reached?.time ?? null },
    };
  }

  function proposal(recorded: RecordedProposal) {
    const { dao, status, voteStart, transactionHash } = asGovernorProposal(recorded);
    // This version knows no ballot but its DAO's.
    const usual = {
      ...recorded,
      ballot: usualBallotOf(dao.profile),
      status: recorded.ballot.rejects ? { ...status, quorum: 0n } : status,
    };
    const general = { ...proposalOf(dashboard, usual), isSignal: isSignal({ dao, actions: recorded.actions }) };
    return {
      ...general,
      defeatCause: CAUSES.find((cause) => cause === general.defeatCause) ?? null,
      ...quorumOf(usual, write),
      state: stateOf(status.state),
      tally: status.tally && tallyOf(status.tally),
      voteStart: `${voteStart}`,
      voteEnd: `${status.voteEnd}`,
      transactionHash,
    };
  }

  const vote = ({ choice, weight, split, ...rest }: VoteRecord) => ({
    ...mined(rest),
    choice: schemas.vote.shape.choice.options.find((one) => one === choice) ?? (/^\d/.test(choice) ? "for" : "other"),
    weight: `${weight}`,
    split: split && tallyOf(split),
  });

  const figures = figuresOf(dashboard, {
    write,
    state: stateOf,
    dao: identity,
    turnout: ({ tally }) => ({ tally: tally && tallyOf(tally) }),
  });

  return {
    number: 1,
    about: {
      amounts: "Ids and amounts are decimal strings",
      dao: "`chainId:address` of the governor, or the address alone when only one chain has it. Any letter case.",
    },
    source: GOVERNOR,
    states: schemas.proposalState.options,
    unnamed: ["vetoed"],
    choice: {
      cast: word(BASIC_CHOICES, { 0: "against", 1: "for", 2: "abstain", yes: "for", no: "against" }).describe(
        "Or `support`: 0 against, 1 for, 2 abstain.",
      ),
      otherNames: ["support", "vote"],
      filter: word([...BASIC_CHOICES, "split", "other"]),
      read: (_ballot, given) => given,
      stored: (_ballot, given) => given,
    },
    dao: presenter(schemas.daoSummary, dao),
    daoDetail: presenter(schemas.daoDetail, (record: DaoRecord, rules: DatedRules | null) => ({
      ...dao(record),
      rules: rules && {
        votingDelay: spanOf(rules.votingDelay),
        votingPeriod: spanOf(rules.votingPeriod),
        ...rulesOf(record.dao, rules, write),
      },
    })),
    proposal: presenter(schemas.proposalSummary, proposal),
    proposalDetail: presenter(schemas.proposalDetail, (record: ProposalRecord) => ({
      ...proposal(record.proposal),
      ...proposalDetailOf(record),
      events: record.events.flatMap(({ kind, ...event }) =>
        kind === "vetoed" || kind === "edited" ? [] : mined({ ...event, kind }),
      ),
      tallyOverTime: record.tallyOverTime.map(({ time, scores }) => ({ ...tallyOf(scores), time })),
    })),
    vote: presenter(schemas.vote, vote),
    userVote: presenter(schemas.userVote, (record: VoteRecord, on: ProposalOfVote) => ({
      ...vote(record),
      proposal: proposalNameOf(dashboard, on.dao, on, labelOf(on)),
    })),
    csv: ({ choice, weight }) => [choice, `${weight}`],
    treasury: presenter(schemas.figures.treasury, figures.treasury),
    delegates: presenter(schemas.figures.delegates, figures.delegates),
    stats: presenter(schemas.figures.stats, figures.stats),
    user: presenter(schemas.figures.user, figures.user),
  };
}
