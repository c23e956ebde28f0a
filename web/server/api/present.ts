import { keccak256 } from "ethers";
import type { DaoRecord } from "../../../bot/dashboard/daos.ts";
import type { Dashboard } from "../../../bot/dashboard/dashboard.ts";
import type { ProposalRecord, RecordedProposal } from "../../../bot/dashboard/proposals.ts";
import type { DatedRules } from "../../../bot/dashboard/rules.ts";
import { type Dao, daoPath, tokenOf } from "../../../governance/daos/dao.ts";
import type { AddressRecord, Delegate, DelegatePage } from "../../../governance/figures/delegates.ts";
import type { Stats, Turnout } from "../../../governance/figures/stats.ts";
import type { ProposalName, Quantity, Treasury } from "../../../governance/figures/treasury.ts";
import { nextStep } from "../../../governance/proposals/lifecycle.ts";
import { defeatCause, quorumProgress } from "../../../governance/proposals/outcome.ts";
import {
  isSignal,
  labelOf,
  type Proposal,
  type ProposalState,
  proposalPath,
  textOf,
} from "../../../governance/proposals/proposal.ts";

/* The parts of replies that every version of the API has alike. */

export function daoNameFields({ url, chainOf }: Dashboard, dao: Dao) {
  const { ref: id, chainId, name } = dao;
  return { id, chainId, name, chain: chainOf(dao), token: tokenOf(dao), url: `${url}${daoPath(dao)}` };
}

export function daoRecordOf({ caveats, counts }: DaoRecord) {
  return { caveats, proposalCount: counts.proposals, activeProposalCount: counts.active, voteCount: counts.votes };
}

export function proposalNameOf({ url }: Dashboard, dao: Dao, proposal: Pick<Proposal, "ref" | "title">, label: string) {
  const { ref, title } = proposal;
  return { id: ref, dao: dao.ref, label, title, url: `${url}${proposalPath({ dao, ref })}` };
}

export function proposalOf(dashboard: Dashboard, proposal: RecordedProposal) {
  const { dao, ballot, status, summary, proposer, voteCount, blockNumber } = proposal;
  const { state, opensAt, closesAt, eta, expiresAt } = status;
  return {
    ...proposalNameOf(dashboard, dao, proposal, labelOf(proposal)),
    ...{ summary, proposer, voteCount, opensAt, closesAt, eta, expiresAt, blockNumber },
    defeatCause: state === "defeated" ? defeatCause(ballot, status) : null,
    nextStep: nextStep(status),
    isSignal: isSignal(proposal),
    createdAt: proposal.created?.at ?? null,
  };
}

export function proposalDetailOf({ proposal, analysis }: ProposalRecord) {
  const { description, actions } = proposal;
  return {
    description: textOf(proposal),
    descriptionHash: keccak256(Buffer.from(description.slice(2), "hex")),
    actions: actions.map((action, index) => ({
      ...action,
      value: `${action.value}`,
      summary: analysis.actions[index] ?? null,
    })),
    simulation: analysis.simulation,
    effects: analysis.effects,
  };
}

/** How one version writes an amount that has so many decimals. */
export type WriteAmount = (value: bigint, decimals: number) => string;

/** Writes amounts of one unit, any of which may be unknown. */
export function amountsIn(write: WriteAmount, unit: { decimals: number } | null) {
  function amount(value: bigint): string;
  function amount(value: bigint | null): string | null;
  function amount(value: bigint | null): string | null {
    return value === null ? null : write(value, unit?.decimals ?? 0);
  }
  return amount;
}

export function quorumOf({ dao, ballot, status }: Proposal, write: WriteAmount) {
  const amount = amountsIn(write, dao.unit);
  return {
    quorum: amount(status.quorum),
    quorumCounted: amount(quorumProgress(ballot, status)?.counted ?? null),
    majority: amount(status.majority),
  };
}

export function rulesOf(dao: Dao, rules: DatedRules, write: WriteAmount) {
  const amount = amountsIn(write, dao.unit);
  const { timelockSeconds, absoluteMajority, earlyClose, readAt } = rules;
  return {
    proposalThreshold: amount(rules.proposalThreshold),
    quorum: amount(rules.quorum),
    totalSupply: amount(rules.totalSupply),
    ...{ timelockSeconds, absoluteMajority, earlyClose, readAt },
  };
}

interface FigureForms<State, Named, Votes> {
  write: WriteAmount;
  state(state: ProposalState): State;
  dao(dao: Dao): Named;
  turnout(entry: Turnout, dao: Dao): Votes;
}

/** Treasuries, delegates and statistics. */
export function figuresOf<State, Named, Votes>(dashboard: Dashboard, forms: FigureForms<State, Named, Votes>) {
  const { write } = forms;
  const mention = (dao: Dao, proposal: ProposalName) => ({
    ...proposalNameOf(dashboard, dao, proposal, proposal.label),
    state: forms.state(proposal.state),
  });
  const quantity = ({ asset, amount, tokenId }: Quantity) => ({
    asset,
    amount: write(amount, asset.decimals),
    tokenId: tokenId === null ? null : `${tokenId}`,
  });
  const delegate = <Given extends Delegate>(given: Given, dao: Dao) => ({
    ...given,
    power: amountsIn(write, dao.unit)(given.power),
  });

  return {
    treasury: (treasury: Treasury, dao: Dao) => ({
      ...treasury,
      holdings: treasury.holdings.map(({ asset, amount, items, committed }) => ({
        asset,
        amount: amountsIn(write, asset)(amount),
        items: items.map((item) => ({ tokenId: `${item.tokenId}`, amount: `${item.amount}` })),
        committed: write(committed, asset.decimals),
      })),
      commitments: treasury.commitments.map(({ proposal, spends }) => ({
        proposal: mention(dao, proposal),
        spends: spends.map(quantity),
      })),
      grants: treasury.grants.map(({ amount, claimed, claimable, proposal, ...grant }) => ({
        ...grant,
        proposal: mention(dao, proposal),
        amount: write(amount, grant.asset.decimals),
        vested: write(claimed + claimable, grant.asset.decimals),
        claimed: write(claimed, grant.asset.decimals),
      })),
      movements: treasury.movements.map((movement) => ({ ...movement, ...quantity(movement) })),
      history: treasury.history.map(({ asset, points }) => ({
        asset,
        points: points.map((point) => ({ ...point, amount: write(point.amount, asset.decimals) })),
      })),
    }),

    delegates: ({ delegates, next, totals, ...freshness }: DelegatePage, dao: Dao) => ({
      ...freshness,
      items: delegates.map((each) => delegate(each, dao)),
      nextCursor: next,
      totals: totals && { ...totals, delegated: amountsIn(write, dao.unit)(totals.delegated) },
    }),

    user: (record: AddressRecord) => ({
      ...record,
      daos: record.daos.map((each) => ({ ...delegate(each, each.dao), dao: forms.dao(each.dao) })),
    }),

    stats({ turnout, supply, spread, ...stats }: Stats, dao: Dao) {
      const amount = amountsIn(write, dao.unit);
      return {
        ...stats,
        turnout: turnout.map((entry) => ({
          proposal: mention(dao, entry.proposal),
          closesAt: entry.closesAt,
          ...forms.turnout(entry, dao),
          quorum: amount(entry.quorum),
          voters: entry.voters,
          supply: amount(entry.supply),
          share: entry.share,
        })),
        supply: amount(supply),
        spread: spread && {
          ...spread,
          delegated: amount(spread.delegated),
          median: amount(spread.median),
          bands: spread.bands.map((band) => ({ ...band, power: amount(band.power) })),
        },
      };
    },
  };
}
