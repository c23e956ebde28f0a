import { findChainId } from "../../chain/known-chains.ts";
import type { Page, PageRequest } from "../../governance/api/values.ts";
import { type Dao, historyProgress } from "../../governance/daos/dao.ts";
import { NotFound, Refusal } from "../../governance/refusal.ts";
import { type BotContext, type Reached, type Source, sourceOf } from "../sources/source.ts";
import type { Allowance } from "../visitors/allowance.ts";
import { POSITIONS, readPage } from "./paging.ts";
import { cacheRules } from "./rules.ts";

/** The most that progress shows while any proposal is still to be read or checked. */
const NEARLY_DONE = 0.99;

/** A DAO, with how much of it is stored and how far its source has been read. */
export interface DaoRecord extends ReturnType<Source["describe"]> {
  dao: Dao;
  counts: { proposals: number; active: number; votes: number };
  state: "synced" | "loading" | "behind";
  isRetrying: boolean;
  missing: string[];
  progress: number;
  reached: Reached | null;
  /** Its other stage. */
  partner: Dao | null;
}

/** The DAOs that any server follows. Which servers those are is never told. `source` leaves out all others' DAOs. */
export function publicDaos(context: BotContext, allowance: Allowance) {
  const { db } = context;

  async function record(dao: Dao): Promise<DaoRecord> {
    const source = sourceOf(context, dao);
    // Read first, so that it vouches for no counts from before the audit mended them.
    const { problem, lacks, audited, isRetrying = false } = await source.health(context, dao);
    const [counts, reached] = await Promise.all([db.records.counts(dao.id), source.reached(context, dao)]);
    const missing = lacks.map(({ fact }) => fact);
    const progress = Math.min(historyProgress(dao), counts.unread > 0 || !audited ? NEARLY_DONE : 1);
    const following = progress < 1 ? "loading" : "synced";
    const state = problem === null && missing.length === 0 ? following : "behind";
    const partnerId = await db.follows.partnerOf(dao.id);
    const partner = (partnerId !== null && (await db.daos.get(partnerId))) || null;
    return { dao, ...source.describe(dao), counts, state, isRetrying, missing, progress, reached, partner };
  }

  return {
    record,
    rules: cacheRules(context, allowance),

    /** Reads a DAO's `ref`, such as `chainId:address`, or an address that only one chain has. */
    async find(typed: string, source?: string): Promise<Dao> {
      const text = typed.trim().toLowerCase();
      const [, chain, address] = /^(?:(.{1,40}):)?(0x[0-9a-f]{40})$/.exec(text) ?? [];
      const name = address ?? /^[^\s:\0]{1,100}$/.exec(text)?.[0];
      const found = (name ? await db.records.daosAt(name) : []).filter((dao) => !source || dao.source === source);

      const [dao, ...others] = found.filter(({ chainId }) => !chain || chainId === findChainId(chain));
      if (!dao && !address) {
        throw new NotFound(
          source || !text.includes(".")
            ? "A DAO is named by its chain id and its governor's address, as in 1:0x12ab…"
            : "Gavel follows no Snapshot space by that name. Check its spelling.",
        );
      }
      if (!dao) throw new NotFound("Gavel follows no DAO at that address. Check the chain and the address.");
      if (others.length === 0) return dao;
      throw new Refusal(
        `That address is a DAO on several chains. Say which: ${found.map(({ ref }) => ref).join(" or ")}.`,
      );
    },

    async list(request: PageRequest, source?: string): Promise<Page<DaoRecord>> {
      const page = await readPage(request, {
        shape: POSITIONS.number,
        read: (slice) => db.records.daos(slice, source),
        positionOf: ({ id }) => [id],
      });
      return { ...page, items: await Promise.all(page.items.map(record)) };
    },
  };
}
