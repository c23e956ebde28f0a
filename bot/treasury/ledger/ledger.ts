import { treasuryOf } from "../../../governance/daos/contracts.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import { contractsOf, historyProgress } from "../../../governance/daos/dao.ts";
import type { Book, Ledger, Period } from "../../../governance/figures/ledger.ts";
import type { Address } from "../../../governance/hex.ts";
import { Unavailable } from "../../../governance/refusal.ts";
import { plural } from "../../../governance/text/format.ts";
import { hasAllowance, meter } from "../../indexes/on-demand/allowance.ts";
import type { startOnDemand } from "../../indexes/on-demand/on-demand.ts";
import { decodeSpending, vaultsOf } from "../../indexes/tokens.ts";
import type { TreasuryFigures } from "../../indexes/transfers.ts";
import { treasuryIndex } from "../../indexes/transfers.ts";
import type { Context } from "../../runtime/context.ts";
import { chainOf } from "../../runtime/context.ts";
import { createKeyedPool } from "../../runtime/keyed-pool.ts";
import { createRateLimit } from "../../runtime/rate-limit.ts";
import { NAMED_ONLY } from "../view.ts";
import { chooseBooks } from "./books.ts";
import { drawUp } from "./draw-up.ts";
import type { Holders, Past } from "./past.ts";
import { openPast } from "./past.ts";

/** How long a request goes on asking the chain. */
const PATIENCE_MS = { page: 3000, file: 20_000 };

/** Past the chain's allowance, members still get a few for each DAO. */
const MEMBERS = { burst: 10, everyMs: 30 * 60_000 };

const NO_BLOCKS = "Gavel could not find the blocks of those dates. Try again in a minute.";
const OLD_PROPOSALS = "Not all proposals have been read, so their payments may stand as changes that no log shows.";

type Indexes = (vault: Address) => ReturnType<typeof startOnDemand<TreasuryFigures>>;

export interface LedgerRequest extends Period {
  /** Without it, the ledger is the public's. */
  guildId?: string;
  as: keyof typeof PATIENCE_MS;
}

const askerOf = ({ guildId }: LedgerRequest) => (guildId === undefined ? "visitor" : "member");

/** Whether what is read for it is stored. There is no end to the moments that visitors could ask for. */
function isKept(request: LedgerRequest): boolean {
  const [from, to] = [request.from ?? 0, request.to ?? -1];
  return askerOf(request) === "member" || [from, to + 1].every((time) => time % 86_400 === 0);
}

/** Every movement of a treasury, with the balances that they add up to. */
export function createLedgers(context: Context, indexOf: Indexes) {
  const { db, uptime } = context;
  const inLine = createKeyedPool<string, unknown>();
  const members = createRateLimit<number>(uptime, MEMBERS.burst, MEMBERS.everyMs);

  /** What the index has read of a treasury's one account saves asking again. */
  async function learnFrom(past: Past, { head }: Holders, { native, tokens, series }: TreasuryFigures, books: Book[]) {
    for (const book of books.filter(({ asset }) => asset.standard !== "erc1155")) {
      const { address } = book.asset;
      const amount = address ? (tokens.find(({ asset }) => asset.address === address)?.amount ?? null) : native;
      const points = series.find(({ token }) => token === address)?.points ?? [];
      for (const point of [...points, ...(amount === null ? [] : [{ ...head, amount }])]) await past.learn(book, point);
    }
  }

  async function read(dao: Dao, request: LedgerRequest): Promise<Ledger> {
    const { from, to, guildId, as } = request;
    const further = await vaultsOf(context, dao, guildId);
    const vaults = ["", ...further];
    // Visitors leave half of the allowance for balances and voting power, and so does the search for deposits.
    const maySearch = await hasAllowance(context, dao.chainId, 0.5);
    const isAllowed =
      maySearch || (guildId !== undefined && ((await hasAllowance(context, dao.chainId)) || members.take(dao.id)));
    if (isAllowed) await Promise.all(vaults.map((vault) => indexOf(vault).freshen(dao, askerOf(request))));
    const stored = await Promise.all(vaults.map((vault) => indexOf(vault).stored(dao, isAllowed)));
    const readings = stored.flatMap(({ reading }) => reading ?? []);
    const progress = Math.min(...stored.map(({ freshness }) => freshness.progress));
    const loading = stored.some(({ freshness }) => freshness.loading);
    const missing = [...new Set(stored.flatMap(({ freshness }) => freshness.missing))];
    const isOutdated = stored.some(({ freshness }) => freshness.isOutdated);
    const nothing = { from, to, asOf: null, progress, loading, isOutdated, missing, books: [], rows: [] };
    const [main] = readings;
    if (!main || readings.length < vaults.length) return nothing;

    await decodeSpending(context, dao, "all");
    const head = readings.map(({ asOf }) => asOf).reduce((oldest, asOf) => (asOf.block < oldest.block ? asOf : oldest));
    const { cursor } = await db.scans.get(dao.id, treasuryIndex().name);
    const holders = { dao, accounts: [treasuryOf(contractsOf(dao)), ...further], start: cursor?.start ?? 0, head };
    const figures = readings.map((reading) => reading.figures);
    const { books, tokens, assetOf, cutShort, unlisted } = await chooseBooks(context, dao, vaults, figures, guildId);
    const hasProposals = historyProgress(dao) === 1;
    missing.push(
      ...cutShort,
      ...(hasProposals ? [] : [OLD_PROPOSALS]),
      ...(main.figures.namedOnly ? [NAMED_ONLY] : []),
      ...(unlisted > 0
        ? [
            `${plural(unlisted, "unlisted token")} left out, since anyone can send junk. A moderator can list one with /treasury.`,
          ]
        : []),
    );

    const { chain, settle } = meter(context, chainOf(context, dao));
    try {
      const keeps = isKept(request);
      const past = await openPast(context, chain, holders, {
        deadline: isAllowed ? uptime() + PATIENCE_MS[as] : 0,
        keeps,
      });
      if (further.length === 0) await learnFrom(past, holders, main.figures, books);
      const [after, through] = [
        from === null ? -1 : await past.lastBlockBy(from - 1),
        await past.lastBlockBy(to ?? head.time),
      ];
      if (after === null || through === null)
        return { ...nothing, loading: isAllowed && keeps && past.isCutShort(), missing: [...missing, NO_BLOCKS] };

      const contents = {
        books,
        tokens,
        assetOf,
        isAllRead: progress === 1 && hasProposals,
        maySearch: maySearch && keeps,
      };
      const drawn = await drawUp(context, past, holders, contents, [after, through]);
      return {
        ...nothing,
        ...drawn,
        asOf: head,
        loading: loading || (isAllowed && keeps && drawn.loading),
        missing: [...missing, ...drawn.missing],
      };
    } finally {
      await settle();
    }
  }

  const of = (dao: Dao, request: LedgerRequest) =>
    inLine.enqueue(`${dao.id} ${askerOf(request)}`, () => read(dao, request));

  return {
    of,
    idle: inLine.idle,

    /** For a file, which must not pass for empty books when nothing could be read. */
    async whole(dao: Dao, request: Omit<LedgerRequest, "as">): Promise<Ledger> {
      const ledger = await of(dao, { ...request, as: "file" });
      if (ledger.asOf) return ledger;
      throw new Unavailable(ledger.missing.at(-1) ?? "Gavel is still reading this treasury. Try again in a moment.");
    },
  };
}
