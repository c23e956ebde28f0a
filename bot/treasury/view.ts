import { treasuryOf } from "../../governance/daos/contracts.ts";
import { contractsOf, type Dao } from "../../governance/daos/dao.ts";
import type {
  Asset,
  Freshness,
  Quantity,
  Spending,
  Treasury,
  TreasuryMovement,
} from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import { plural } from "../../governance/text/format.ts";
import { decodeSpending, shownAmong } from "../indexes/tokens.ts";
import { assetsOf, RECENT_MOVEMENTS, type TreasuryFigures } from "../indexes/transfers.ts";
import type { Context } from "../runtime/context.ts";

type AssetOf = (token: Address | null) => Asset;

export const NAMED_ONLY =
  "The RPC node searches only the logs of tokens that are named to it, so no others can be found or counted. " +
  "A moderator can list one.";
const NO_OLD_STATE = "The RPC node gave no old balances, so the balance over time has only those that Gavel saw.";
const PARTIAL = "An ERC-1155 collection has more ids than Gavel checks, so only those that moved last are counted.";

/** One total for each asset or NFT. */
function totalsOf(spends: Spending["spends"], assetOf: AssetOf): Quantity[] {
  const totals = new Map<string, Quantity>();
  for (const { token, maybeNft, ...spend } of spends) {
    const asset = assetOf(token);
    const isNft = asset.standard === "erc721";
    // Some ERC-721s, such as CryptoKitties, have a `transfer` that takes an id.
    const tokenId = isNft ? (spend.tokenId ?? spend.amount) : maybeNft ? null : spend.tokenId;
    const key = `${token} ${tokenId}`;
    totals.set(key, { asset, tokenId, amount: isNft ? 1n : spend.amount + (totals.get(key)?.amount ?? 0n) });
  }
  return [...totals.values()].filter(({ amount }) => amount > 0n);
}

async function movementsOf({ db }: Context, dao: Dao, vault: Address, tokens: Address[], assetOf: AssetOf) {
  const transfers = (await db.treasury.recent(dao.id, tokens, RECENT_MOVEMENTS, vault)).map(
    ({ token, logIndex: _, item: __, ...movement }): TreasuryMovement => ({ ...movement, asset: assetOf(token) }),
  );
  const paid = (vault ? [] : await db.spendings.paid(dao.id, RECENT_MOVEMENTS)).flatMap(({ payments, ...execution }) =>
    payments.map(({ to, amount }): TreasuryMovement => {
      return { ...execution, direction: "out", counterparty: to, asset: assetOf(null), amount, tokenId: null };
    }),
  );
  return [...transfers, ...paid].sort((a, b) => b.block - a.block).slice(0, RECENT_MOVEMENTS);
}

/** One account of a treasury as one server, or the public, should see it. It asks only the database. */
export async function viewAccount(
  context: Context,
  { dao, vault, guildId }: { dao: Dao; vault: Address; guildId: string | undefined },
  figures: TreasuryFigures | null,
  freshness: Freshness,
): Promise<Treasury> {
  const { db } = context;
  const assetOf = assetsOf(dao, figures?.tokens ?? []);
  await decodeSpending(context, dao, "unspent");
  const commitments = (await db.spendings.unspent(dao))
    .map(({ proposal, spends }) => ({
      proposal,
      spends: totalsOf(
        spends.filter(({ from = "" }) => from === vault),
        assetOf,
      ),
    }))
    .filter(({ spends }) => spends.length > 0);
  const known = { ...freshness, address: vault || treasuryOf(contractsOf(dao)), vaults: [], commitments };
  if (!figures) return { ...known, holdings: [], foldedAway: 0, movements: [], history: [], grants: [] };

  const committed = new Map<Address | null, bigint>();
  for (const { asset, amount } of commitments.flatMap(({ spends }) => spends)) {
    committed.set(asset.address, amount + (committed.get(asset.address) ?? 0n));
  }
  const listed = await db.treasury.listings(dao.id);
  const shown = shownAmong(figures.vouched, listed, guildId);
  const tokens = figures.tokens.filter(({ asset }) => shown.has(asset.address));
  const moved = figures.logged.read.filter((address) => shown.has(address));
  // One that the balances do not have yet would make them look wrong.
  const isCounted = ({ block }: TreasuryMovement) => block <= (freshness.asOf?.block ?? 0);
  const movements = (await movementsOf(context, dao, vault, moved, assetOf)).filter(isCounted);
  const unread = shown.size - tokens.length;

  return {
    ...known,
    holdings: [{ asset: assetOf(null), amount: figures.native, items: [] }, ...tokens]
      .map(({ asset, amount, items }) => ({ asset, amount, items, committed: committed.get(asset.address) ?? 0n }))
      .filter(({ asset, amount, committed }) => asset.address === null || amount !== 0n || committed > 0n),
    grants: figures.grants ?? [],
    foldedAway: figures.logged.count - moved.length,
    movements: movements.map((each) => ({ ...each, time: each.time ?? figures.times[each.block] ?? null })),
    history: figures.series
      .filter(({ token }) => token === null || shown.has(token))
      .map(({ token, points }) => ({ asset: assetOf(token), points })),
    missing: [
      ...freshness.missing,
      ...(unread > 0 ? [`Gavel has not read the balance of ${plural(unread, "listed token")}.`] : []),
      ...(figures.unreadGrants
        ? [`${plural(figures.unreadGrants, "older grant")} left out: Gavel reads only the newest.`]
        : []),
      ...(figures.namedOnly ? [NAMED_ONLY] : []),
      ...(tokens.some(({ partial }) => partial) ? [PARTIAL] : []),
      ...(figures.wholeHistory ? [] : [NO_OLD_STATE]),
    ],
  };
}
