import { tokenInfo } from "../../chain/actions/token-info.ts";
import { requireBlock } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { readBalance, readItems } from "../../chain/treasury/balances.ts";
import { requiresAddresses } from "../../chain/treasury/log-pages.ts";
import { decodeTransfers, transferFilters } from "../../chain/treasury/transfers.ts";
import { treasuryOf } from "../../governance/daos/contracts.ts";
import { contractsOf, type Dao } from "../../governance/daos/dao.ts";
import type { Grant } from "../../governance/figures/grants.ts";
import type { Asset, Transfer, TreasuryHolding } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import { type Series, sampleHistory, withPoint } from "./balance-history.ts";
import { measureGrants } from "./grants.ts";
import type { Index, ScannedVisit, Visit } from "./on-demand/index-spec.ts";
import { vouchedTokens } from "./tokens.ts";

export const RECENT_MOVEMENTS = 25;
/** Each of these costs a call per refresh. */
const MOST_TOKENS = 60;
const MOST_ITEMS = { erc721: 10, erc1155: 25 };
const TRANSFERS_SEARCHED = 1000;
const TOKENS_CHARTED = 5;

type Token = Asset & { address: Address };

export interface TokenBalance extends Omit<TreasuryHolding, "committed"> {
  asset: Token;
  /** An ERC-1155 of which there may be more ids than were asked about. */
  partial: boolean;
}

/** A treasury at one block, with every token that some server may want shown. */
export interface TreasuryFigures {
  native: bigint | null;
  tokens: TokenBalance[];
  vouched: Address[];
  /** How many contracts have logged a transfer, and those of them that are in `tokens`. */
  logged: { count: number; read: Address[] };
  /** The node would search only the logs of tokens that were named to it. */
  namedOnly: boolean;
  series: Series[];
  wholeHistory: boolean;
  /** The times of the blocks of recent movements, for nodes whose logs carry none. */
  times: Record<number, number>;
  /** Absent from what an earlier release read. */
  grants?: Grant[];
  unreadGrants?: number;
}

/** The chain's currency for `null`, and otherwise what is known of a token. */
export function assetsOf(dao: Dao, tokens: TokenBalance[]): (token: Address | null) => Asset {
  const native = { address: null, standard: "native", symbol: describeChain(dao.chainId).currency } as const;
  const known = new Map(tokens.map(({ asset }) => [asset.address, asset]));
  return (address) => {
    if (address === null) return { ...native, decimals: 18 };
    return known.get(address) ?? { address, standard: "unknown", symbol: "", decimals: 0 };
  };
}

/** `vault` is a further account of the DAO's. It is empty for the one that its proposals spend from. */
type Of<Given> = Given & { vault: Address };

const accountOf = (dao: Dao, vault: Address) => vault || treasuryOf(contractsOf(dao));

/** Junk is never called, so sending it costs the operator nothing. */
async function tokensToRead({ context, dao, vault }: Of<Visit>) {
  const logged = await context.db.treasury.tokens(dao.id, vault);
  const vouched = await vouchedTokens(context, dao, logged);
  const { listings } = await context.db.treasury.listings(dao.id);
  const listed = listings.filter(({ shown }) => shown).map(({ address }) => address);
  // Neither a DAO's long past nor its servers' lists can crowd the other out.
  const fair = [...vouched.slice(0, MOST_TOKENS / 2), ...listed, ...vouched];
  return { logged, vouched, wanted: [...new Set(fair)].slice(0, MOST_TOKENS) };
}

/** The ids that may be held, newest first. An ERC-721 has left if its last transfer was out. */
function candidateIds(newestFirst: Transfer[], standard: keyof typeof MOST_ITEMS): bigint[] {
  const last = new Map<bigint, Transfer["direction"]>();
  for (const { tokenId, direction } of newestFirst)
    if (tokenId !== null && !last.has(tokenId)) last.set(tokenId, direction);
  return [...last].filter(([, direction]) => standard === "erc1155" || direction === "in").map(([tokenId]) => tokenId);
}

async function measureToken({ context, chain, dao, head, vault }: Of<Visit>, asset: Token): Promise<TokenBalance> {
  const { address, standard } = asset;
  const holder = { account: accountOf(dao, vault), block: head.number };
  const balance = standard === "erc1155" ? null : await readBalance(chain, address, holder);
  if (standard !== "erc721" && standard !== "erc1155") return { asset, amount: balance, items: [], partial: false };

  const transfers = await context.db.treasury.recent(dao.id, [address], TRANSFERS_SEARCHED, vault);
  const ids = candidateIds(transfers, standard);
  const items = await readItems(chain, asset, ids.slice(0, MOST_ITEMS[standard]), holder);
  if (standard === "erc721") return { asset, amount: balance, items, partial: false };
  const partial = ids.length > MOST_ITEMS.erc1155 || transfers.length === TRANSFERS_SEARCHED;
  return { asset, amount: items.reduce((sum, item) => sum + item.amount, 0n), items, partial };
}

async function describe({ chain }: Visit, address: Address, before: TreasuryFigures | null): Promise<Token> {
  const known = before?.tokens.find(({ asset }) => asset.address === address)?.asset;
  if (known && known.standard !== "unknown") return known;
  return (await tokenInfo(chain, address)) ?? { address, standard: "unknown", symbol: "", decimals: 0 };
}

async function measure(visit: Of<ScannedVisit>, before: TreasuryFigures | null): Promise<TreasuryFigures> {
  const { chain, dao, head, cursor, vault } = visit;
  const { logged, vouched, wanted } = await tokensToRead(visit);
  const native = await readBalance(chain, null, { account: accountOf(dao, vault), block: head.number });
  const tokens = [];
  for (const address of wanted) {
    visit.signal.throwIfAborted();
    tokens.push(await measureToken(visit, await describe(visit, address, before)));
  }

  const read = logged.filter((address) => wanted.includes(address));
  const charted = tokens
    .filter(({ asset, amount }) => asset.standard === "erc20" && (amount || read.includes(asset.address)))
    .slice(0, TOKENS_CHARTED)
    .map(({ asset, amount }) => ({ token: asset.address, amount }));
  const series = [{ token: null, amount: native }, ...charted].map(({ token, amount }) => {
    const points = before?.series.find((each) => each.token === token)?.points ?? [];
    const now = amount === null ? null : { block: head.number, time: head.timestamp, amount };
    return { token, points: now ? withPoint(points, now) : points };
  });
  return {
    native,
    tokens,
    vouched,
    logged: { count: logged.length, read },
    namedOnly: cursor.addresses.length > 0,
    series,
    wholeHistory: before?.wholeHistory ?? true,
    times: before?.times ?? {},
    ...(!vault && (await measureGrants(visit, assetsOf(dao, tokens), before?.grants ?? []))),
  };
}

async function complete(visit: Of<ScannedVisit>, figures: TreasuryFigures): Promise<TreasuryFigures> {
  const { context, chain, dao, vault } = visit;
  const movements = [
    ...(await context.db.treasury.recent(dao.id, figures.logged.read, RECENT_MOVEMENTS, vault)),
    ...(await context.db.spendings.paid(dao.id, RECENT_MOVEMENTS)),
  ];
  const times: TreasuryFigures["times"] = {};
  for (const { block, time } of movements) {
    if (time === null) times[block] ??= figures.times[block] ?? (await requireBlock(chain, block)).timestamp;
  }
  const { series, whole } = await sampleHistory(visit, accountOf(dao, vault), figures.series);
  return { ...figures, times, series, wholeHistory: whole };
}

export const treasuryIndex = (vault: Address = ""): Index<TreasuryFigures> => ({
  name: `treasury ${vault}`.trim(),
  origin: (dao) => accountOf(dao, vault),
  async search(visit) {
    const { chain, dao, head } = visit;
    // The treasury's own address keeps the list from being empty, which would mean every contract.
    const named = { addresses: [accountOf(dao, vault)], filters: transferFilters(accountOf(dao, vault)) };
    if (!(await requiresAddresses(chain, named, head.number))) return { ...named, addresses: [] };
    return { ...named, addresses: [...named.addresses, ...(await tokensToRead({ ...visit, vault })).wanted] };
  },
  store: ({ treasury }, dao, logs) => treasury.add(dao.id, decodeTransfers(logs, accountOf(dao, vault)), vault),
  async forgetAbove({ treasury, ledger }, dao, block) {
    await treasury.forgetAbove(dao.id, block, vault);
    await ledger.forgetAbove(dao.id, block);
  },
  rewind: (figures, fork) => ({
    ...figures,
    series: figures.series.map(({ token, points }) => ({ token, points: points.filter(({ block }) => block <= fork) })),
    times: {},
    grants: [],
  }),
  measure: (visit, before) => measure({ ...visit, vault }, before),
  complete: (visit, figures) => complete({ ...visit, vault }, figures),
});
