import type { PageRequest } from "../../governance/api/values.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Ledger, Period } from "../../governance/figures/ledger.ts";
import type { Context } from "../runtime/context.ts";
import type { Allowance } from "../visitors/allowance.ts";
import type { FigureParts } from "./figures.ts";
import { POSITIONS, readPage } from "./paging.ts";

/** A ledger is drawn up whole, so its later pages come from the one that gave the first. */
const KEPT = { ms: 120_000, most: 4 };

/** A treasury's ledger, as the public sees it. */
export function publicLedgers(
  { uptime }: Context,
  { treasury, allowance }: Pick<FigureParts, "treasury"> & { allowance: Allowance },
) {
  const kept = new Map<string, { ledger: Ledger; at: number }>();

  async function ledgerOf(dao: Dao, period: Period, isLaterPage: boolean): Promise<Ledger> {
    const key = [dao.id, period.from, period.to].join();
    for (const [other, { at }] of kept) if (uptime() - at > KEPT.ms) kept.delete(other);
    const known = isLaterPage && kept.get(key);
    if (known) return known.ledger;
    allowance("check");
    const ledger = await treasury.ledger(dao, period);
    kept.delete(key);
    kept.set(key, { ledger, at: uptime() });
    for (const other of [...kept.keys()].slice(0, -KEPT.most)) kept.delete(other);
    return ledger;
  }

  return {
    whole(dao: Dao, period: Period): Promise<Ledger> {
      allowance("check");
      return treasury.wholeLedger(dao, period);
    },

    /** Newest first. A position is a row's block and its place among that block's. */
    async page(dao: Dao, period: Period, request: PageRequest) {
      const { rows, ...ledger } = await ledgerOf(dao, period, request.cursor !== undefined);
      const page = await readPage(request, {
        shape: POSITIONS.log,
        async read({ after, limit }) {
          const [block, place] = after ? after.map(Number) : [Infinity, 0];
          const first = rows.findIndex((row) => row.block >= (block ?? 0));
          const end = first < 0 ? rows.length : first + (place ?? 0);
          return rows.slice(Math.max(0, end - limit), end).reverse();
        },
        positionOf: (row) => [row.block, rows.indexOf(row) - rows.findIndex(({ block }) => block === row.block)],
      });
      return { ...ledger, ...page, rowCount: rows.length };
    },
  };
}
