import { readerOf } from "../../../../chain/abi.ts";
import type { Call } from "../../../../chain/chain.ts";
import { dialectOf } from "../../../../chain/dialects/dialects.ts";
import { Reverted } from "../../../../chain/errors.ts";
import { explainRevert } from "../../../../chain/explain-revert.ts";
import { proposeCall } from "../../../../chain/propose/propose-call.ts";
import { formatPower } from "../../../../governance/daos/dao.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import { type Address, shortAddress, ZERO_ADDRESS } from "../../../../governance/hex.ts";
import type { Submission } from "../../../../governance/proposals/draft.ts";
import { LIVE_STATES } from "../../../../governance/proposals/lifecycle.ts";
import { labelOf, type ProposalContent } from "../../../../governance/proposals/proposal.ts";
import { Refusal, refuseIf } from "../../../../governance/refusal.ts";
import { plural } from "../../../../governance/text/format.ts";
import { type Context, chainOf } from "../../../runtime/context.ts";
import { twinsOf } from "../../proposals.ts";
import { governorOf } from "../current.ts";

/**
 * Refuses a duplicate, or more actions than the governor allows. A copy that is restricted to another proposer is a
 * duplicate only `by anyone`: the governor would take both.
 */
export async function checkContent(
  context: Context,
  dao: GovernorDao,
  content: ProposalContent,
  duplicates: "exact" | "by anyone" = "exact",
): Promise<void> {
  const { allowsResubmission } = dialectOf(dao.profile).traits;
  const twin = (await twinsOf(context, dao, content))
    .filter(({ description }) => duplicates === "by anyone" || description === content.description)
    .find(({ status }) => !allowsResubmission || !status || LIVE_STATES.includes(status.state));
  if (twin) {
    throw new Refusal(
      `This is a duplicate: ${labelOf(twin)} already has the same text and actions. Change the text to submit it again.`,
    );
  }
  const count = content.actions.length;
  if (count <= 1) return;
  const most = await readerOf(chainOf(context, dao), dao.profile.address).uint("proposalMaxOperations()");
  if (most !== null && count > most) {
    throw new Refusal(`This has ${count} actions, and the DAO allows ${plural(most, "action")} in one. Split it up.`);
  }
}

/** What a proposer needs, as in "at least 100 GOV". `null` where anyone may propose or the governor does not say. */
export async function powerNeeded(context: Context, dao: GovernorDao): Promise<string | null> {
  const { profile } = dao;
  const { mustExceedThreshold, onlyNamedPropose } = dialectOf(profile).traits;
  if (onlyNamedPropose) return null;
  const threshold = await readerOf(chainOf(context, dao), profile.address).uint("proposalThreshold()");
  if (threshold === null || (threshold === 0n && !mustExceedThreshold)) return null;
  return `${mustExceedThreshold ? "more than" : "at least"} ${formatPower(dao, threshold)}`;
}

async function whyTooLittlePower(context: Context, dao: GovernorDao, account: Address): Promise<string | null> {
  const [needed, { votes, balance, delegate }] = await Promise.all([
    powerNeeded(context, dao),
    governorOf(context, dao).holding(account),
  ]);
  if (needed === null || votes === null) return null;
  const amount = (value: bigint) => formatPower(dao, value);
  const lack = `This account has ${amount(votes)} of voting power, and the DAO's threshold for proposing is ${needed}.`;
  if (!balance || delegate === null || delegate === account) {
    return `${lack} Ask members to /delegate to you, or a larger holder to propose it. New power counts from the next block.`;
  }
  const where = delegate === ZERO_ADDRESS ? "have never been delegated" : `are delegated to ${shortAddress(delegate)}`;
  return `${lack} Its ${amount(balance)} ${where}: use /delegate to make them count.`;
}

/**
 * Why the governor would turn this proposer away, or `null`. The dry run decides, because some governors let listed
 * accounts propose below the threshold.
 */
export async function whyNotPropose(
  context: Context,
  dao: GovernorDao,
  proposer: Address,
  call: Call,
): Promise<string | null> {
  try {
    await chainOf(context, dao).call({ ...call, from: proposer });
    return null;
  } catch (error) {
    if (!(error instanceof Reverted)) throw error;
    const { cause, sentence } = explainRevert(error);
    return (cause === "below-threshold" && (await whyTooLittlePower(context, dao, proposer))) || sentence;
  }
}

/** The unsigned transaction that submits a proposal, once it is known that the governor would take it. */
export async function checkedCall(
  context: Context,
  dao: GovernorDao,
  proposer: Address,
  content: Submission,
): Promise<Call> {
  await checkContent(context, dao, content);
  const call = proposeCall(governorOf(context, dao), content);
  refuseIf(await whyNotPropose(context, dao, proposer.toLowerCase(), call));
  return call;
}
