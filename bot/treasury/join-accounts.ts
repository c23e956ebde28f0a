import type { BalancePoint, Treasury, TreasuryHolding } from "../../governance/figures/treasury.ts";
import { shortAddress } from "../../governance/hex.ts";
import { RECENT_MOVEMENTS } from "../indexes/transfers.ts";

const sumOf = (amounts: bigint[]) => amounts.reduce((sum, amount) => sum + amount, 0n);

function joinHoldings(accounts: Treasury[]): TreasuryHolding[] {
  const byAsset = Map.groupBy(
    accounts.flatMap(({ holdings }) => holdings),
    ({ asset }) => asset.address,
  );
  return [...byAsset.values()].map((parts) =>
    parts.reduce((all, part) => ({
      asset: all.asset,
      amount: all.amount === null || part.amount === null ? null : all.amount + part.amount,
      items: [...all.items, ...part.items],
      committed: all.committed + part.committed,
    })),
  );
}

/** Each account is sampled at blocks of its own, so each counts with its last sample. The sum starts once all have one. */
function joinPoints(series: BalancePoint[][]): BalancePoint[] {
  const first = Math.max(...series.map(([point]) => point?.block ?? Number.POSITIVE_INFINITY));
  const moments = new Map(
    series.flat().flatMap((point) => (point.block >= first ? [[point.block, point.time] as const] : [])),
  );
  return [...moments]
    .sort(([a], [b]) => a - b)
    .map(([block, time]) => ({
      block,
      time,
      amount: sumOf(series.map((points) => points.findLast((point) => point.block <= block)?.amount ?? 0n)),
    }));
}

/** A treasury of several accounts as one. What moves between them is no movement. */
export function joinAccounts(main: Treasury, vaults: Treasury[]): Treasury {
  if (vaults.length === 0) return main;
  const all = [main, ...vaults];
  const own = all.map(({ address }) => address);
  const unread = vaults.filter(({ asOf }) => asOf === null);
  const [oldest = null] = all.flatMap(({ asOf }) => asOf ?? []).sort((a, b) => a.block - b.block);
  const commitments = Map.groupBy(
    all.flatMap((account) => account.commitments),
    ({ proposal }) => proposal.key,
  );
  const history = Map.groupBy(
    all.flatMap((account) => account.history),
    ({ asset }) => asset.address,
  );
  return {
    address: main.address,
    vaults: own.slice(1),
    asOf: main.asOf && oldest,
    loading: all.some(({ loading }) => loading),
    isOutdated: all.some(({ isOutdated }) => isOutdated),
    progress: Math.min(...all.map(({ progress }) => progress)),
    missing: [
      ...unread.map(({ address }) => `${shortAddress(address)} has not been read yet, and is not counted.`),
      ...new Set(all.flatMap(({ missing }) => missing)),
    ],
    holdings: main.asOf ? joinHoldings(all) : [],
    grants: main.grants,
    foldedAway: all.reduce((sum, { foldedAway }) => sum + foldedAway, 0),
    commitments: [...commitments.values()].flatMap((parts) =>
      parts[0] ? { proposal: parts[0].proposal, spends: parts.flatMap(({ spends }) => spends) } : [],
    ),
    movements: all
      .flatMap(({ movements }) => movements)
      .filter(({ counterparty }) => !own.includes(counterparty))
      .sort((a, b) => b.block - a.block)
      .slice(0, RECENT_MOVEMENTS),
    history: [...history.values()].flatMap((parts) =>
      parts[0] ? { asset: parts[0].asset, points: joinPoints(parts.map(({ points }) => points)) } : [],
    ),
  };
}
