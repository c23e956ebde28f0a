import { findChainId } from "../../chain/known-chains.ts";
import type { DaoDetail, DaoSummary } from "../../governance/api/dao.ts";
import type { Page, PageRequest } from "../../governance/api/values.ts";
import { treasuryOf } from "../../governance/daos/contracts.ts";
import { type Dao, historyProgress } from "../../governance/daos/dao.ts";
import { wordCaveats } from "../../governance/governor/caveats.ts";
import { lacksOf } from "../../governance/governor/findings.ts";
import { NotFound, Refusal } from "../../governance/refusal.ts";
import { daoRef } from "../daos/choose.ts";
import type { Context } from "../runtime/context.ts";
import type { Sync } from "../sources/governor/sync/sync.ts";
import type { Allowance } from "../visitors/allowance.ts";
import { daoIdentityOf } from "./names.ts";
import { POSITIONS, readPage } from "./paging.ts";
import { cacheRules } from "./rules.ts";

/** The most that progress shows while any proposal is still to be read or checked. */
const NEARLY_DONE = 0.99;

/** The DAOs that any server follows. Which servers those are is never told. */
export function publicDaos(context: Context, sync: Pick<Sync, "problem">, allowance: Allowance) {
  const { db } = context;
  const rulesOf = cacheRules(context, allowance);

  async function summary(dao: Dao): Promise<DaoSummary> {
    const { chainId, dialect, clock, choices, quorumCounts, takesReason, timelock } = dao.profile;
    // Read first, so that it vouches for no counts from before the audit mended them.
    const health = await db.findings.health(dao);
    const [counts, head] = await Promise.all([db.records.counts(dao.id), db.cursors.get(chainId)]);
    const missing = lacksOf(dao, health).map(({ fact }) => fact);
    const progress = Math.min(historyProgress(dao), counts.unread > 0 || !health.audited ? NEARLY_DONE : 1);
    const following = progress < 1 ? "loading" : "synced";
    return {
      ...daoIdentityOf(context, dao),
      ...{ dialect, clock, choices, quorumCounts, takesReason, timelock, caveats: wordCaveats(dao.profile) },
      treasury: treasuryOf(dao.profile),
      proposalCount: counts.proposals,
      activeProposalCount: counts.active,
      voteCount: counts.votes,
      sync: {
        state: sync.problem(chainId) === null && missing.length === 0 ? following : "behind",
        missing,
        progress,
        block: head?.block ?? null,
        blockTime: head?.time ?? null,
      },
    };
  }

  return {
    summary,

    /** Reads `chainId:address`, or an address that only one chain has. */
    async find(typed: string): Promise<Dao> {
      const [, chain, address] = /^(?:(.{1,40}):)?(0x[0-9a-f]{40})$/.exec(typed.trim().toLowerCase()) ?? [];
      if (!address) throw new NotFound("A DAO is named by its chain id and its governor's address, as in 1:0x12ab…");
      const found = await db.records.daosAt(address);
      const [dao, ...others] = found.filter(({ profile }) => !chain || profile.chainId === findChainId(chain));
      if (!dao) throw new NotFound("Gavel follows no DAO at that address. Check the chain and the address.");
      if (others.length === 0) return dao;
      const names = found.map(({ profile }) => daoRef(profile)).join(" or ");
      throw new Refusal(`That address is a DAO on several chains. Say which: ${names}.`);
    },

    async list(request: PageRequest): Promise<Page<DaoSummary>> {
      const page = await readPage(request, {
        shape: POSITIONS.number,
        read: db.records.daos,
        positionOf: ({ id }) => [id],
      });
      return { ...page, items: await Promise.all(page.items.map(summary)) };
    },

    async detail(dao: Dao): Promise<DaoDetail> {
      return { ...(await summary(dao)), rules: await rulesOf(dao) };
    },
  };
}
