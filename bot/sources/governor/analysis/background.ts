import type { Knowledge } from "../../../../chain/actions/knowledge.ts";
import { readCalls, withInner } from "../../../../chain/actions/read-calls.ts";
import { strangersOf } from "../../../../chain/effects/doubts.ts";
import { historyProgress } from "../../../../governance/daos/dao.ts";
import type { PastRecord } from "../../../../governance/effects/record.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import type { Address } from "../../../../governance/hex.ts";
import type { Action } from "../../../../governance/proposals/proposal.ts";
import { decodeSpending, shownAmong, vouchedTokens } from "../../../indexes/tokens.ts";
import type { Context } from "../../../runtime/context.ts";

/* What the database adds to a proposal's own bytes. Nothing here asks the chain or Sourcify. */

async function familiarTokens(context: Context, dao: GovernorDao): Promise<Address[]> {
  const { treasury } = context.db;
  const vouched = await vouchedTokens(context, dao, await treasury.tokens(dao.id));
  return [...shownAmong(vouched, await treasury.listings(dao.id), undefined)];
}

/** `unknown` are the contracts that Sourcify has yet to be asked about. A proposal that is over gets less. */
export async function knowledgeFor(
  context: Context,
  dao: GovernorDao,
  actions: Action[],
  isLive: boolean,
): Promise<Knowledge & { unknown: Address[] }> {
  const { db, sourcify, now } = context;
  const { profile } = dao;
  const readings = readCalls(actions, profile);
  const familiar = isLive ? await familiarTokens(context, dao) : [];
  const { strangers = [], unchecked = [] } = sourcify?.covers(profile.chainId)
    ? strangersOf(readings, profile, familiar)
    : {};
  const { known, unknown } = await db.verified.of(profile.chainId, strangers, now());
  const needsNames = readings.flatMap(withInner).some(({ kind }) => kind === "unknown");
  return {
    familiar,
    verified: known,
    unchecked: isLive ? unchecked : [],
    signatures: needsNames ? await db.verified.signatures(dao.id) : new Map(),
    unknown,
  };
}

/** What a DAO's proposals have paid and still claim, but for the one with this key. */
export async function recordFor(context: Context, dao: GovernorDao, except: string): Promise<PastRecord> {
  const { db } = context;
  await decodeSpending(context, dao, "all");
  return {
    passed: await db.analyses.passed(dao, except),
    payees: await db.spendings.payees(dao.id),
    isWhole: historyProgress(dao) === 1 && (await db.analyses.hasAllHistory(dao.id)),
  };
}
