import { isRpcFault } from "../../chain/errors.ts";
import { contractsOf, tokenOf } from "../../governance/daos/dao.ts";
import { ownName } from "../../governance/effects/naming.ts";
import type { NonVoters, Power } from "../../governance/figures/delegates.ts";
import type { Address } from "../../governance/hex.ts";
import { quorumProgress } from "../../governance/proposals/outcome.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { createRateLimit } from "../runtime/rate-limit.ts";
import type { BotContext } from "../sources/source.ts";
import { sourceOf } from "../sources/source.ts";
import type { startDelegates } from "./delegates.ts";

const LISTED = 20;
const MOST_COUNTED = 5000;
/** Whoever's power has changed since a proposal was made costs a call, once. */
const MOST_ASKED = 100;
/** Past a first burst, visitors cause one such call for a DAO in this time. */
const VISITORS_EVERY_MS = 60_000;
const PROPOSALS_KEPT = 200;

const NOT_ALL_ASKED = "Some whose power has changed since it was proposed are left out.";

type Powers = Pick<Power, "address" | "power">[];

/** Who could still vote on a proposal. It reads nothing about a member or a linked wallet. */
export function createNonVoters(context: BotContext, delegates: ReturnType<typeof startDelegates>) {
  const { db } = context;
  /** By proposal. What an account had at a snapshot never changes. */
  const asked = new Map<string, Map<Address, Promise<bigint | null>>>();

  const visitors = createRateLimit<number>(context.uptime, 2 * MOST_ASKED, VISITORS_EVERY_MS);

  /** For one request, which asks no more once the node has failed. It gives `null` for a power that is not known. */
  function powersOn(proposal: Proposal, isVisitor: boolean) {
    if (!asked.has(proposal.key) && asked.size >= PROPOSALS_KEPT) asked.delete([...asked.keys()][0] ?? "");
    const known = asked.get(proposal.key) ?? new Map<Address, Promise<bigint | null>>();
    asked.set(proposal.key, known);
    let hasFailed = false;
    const mayAsk = () => !hasFailed && known.size < MOST_ASKED && (!isVisitor || visitors.take(proposal.dao.id));

    return async (address: Address): Promise<bigint | null> => {
      if (!known.has(address) && mayAsk())
        known.set(address, sourceOf(context, proposal.dao).power(context, proposal, address));
      try {
        return (await known.get(address)) ?? null;
      } catch (error) {
        known.delete(address);
        hasFailed = true;
        if (isRpcFault(error)) return null;
        throw error;
      }
    };
  }

  async function atSnapshot(proposal: Proposal, isVisitor: boolean): Promise<{ powers: Powers; isWhole: boolean }> {
    const powerAt = powersOn(proposal, isVisitor);
    const contracts = contractsOf(proposal.dao);
    const powers: Powers = [];
    let isWhole = true;
    for (const { address, power: now, block } of await db.delegates.yetToVote(proposal, MOST_COUNTED)) {
      if (ownName(contracts, address)) continue;
      const power = block >= 0 && block < proposal.blockNumber ? now : await powerAt(address);
      isWhole &&= power !== null;
      if (power) powers.push({ address, power });
    }
    return { powers, isWhole };
  }

  /** With a server, a member waits for fresh figures, and sees the names that it has not hidden. */
  return async (proposal: Proposal, guildId?: string): Promise<NonVoters> => {
    const { dao, ballot, status } = proposal;
    if (ballot.poll) throw new Refusal("Who votes in a poll is private, so Gavel does not list who has not.");
    if (status.state !== "active")
      throw new Refusal(`Voting on ${labelOf(proposal)} is not open, so nobody has yet to vote. Pick an open one.`);
    const record = tokenOf(dao) && (await (guildId ? delegates.freshPowerRecord(dao) : delegates.powerRecord(dao)));
    const isIndexed = record !== null && record.reading?.figures.agrees !== false;
    const { powers, isWhole } = isIndexed
      ? await atSnapshot(proposal, guildId === undefined)
      : { powers: await db.delegates.absentVoters(proposal, MOST_COUNTED), isWhole: true };
    const ranked = powers.filter(({ power }) => power > 0n).sort((a, b) => Number(b.power - a.power));

    const progress = ballot.rejects ? null : quorumProgress(ballot, status);
    const lacking =
      progress && progress.needed > 0n ? (progress.reached ? 0n : progress.needed - progress.counted) : null;
    let sum = 0n;
    const last = ranked.findIndex(({ power }) => {
      sum += power;
      return sum >= (lacking ?? 0n);
    });
    const listed = ranked.slice(0, LISTED);
    const names = await db.statements.of(
      dao.id,
      listed.map(({ address }) => address),
      guildId,
    );
    const freshness =
      record && isIndexed
        ? record.freshness
        : { asOf: null, loading: false, isOutdated: false, progress: 1, missing: [] };
    return {
      ...freshness,
      // Power is counted at the snapshot, so no later block changes it.
      isOutdated: freshness.isOutdated && (freshness.asOf?.time ?? 0) < status.opensAt,
      missing: [...freshness.missing, ...(isWhole ? [] : [NOT_ALL_ASKED])],
      listed: listed.map((each) => ({ ...each, name: names.get(each.address)?.name ?? null })),
      basis: isIndexed ? "snapshot" : "last-vote",
      lacking,
      voters: lacking === 0n ? 0 : lacking !== null && last >= 0 ? last + 1 : null,
    };
  };
}
