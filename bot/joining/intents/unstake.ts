import { type Chain, requireBlock } from "../../../chain/chain.ts";
import { unstakeCall, withdrawCall } from "../../../chain/membership/calls.ts";
import { readStake, type Stake, type StakeTerms } from "../../../chain/membership/stake.ts";
import type { Address } from "../../../governance/hex.ts";
import { refuseIf } from "../../../governance/refusal.ts";
import type { Progress, Step } from "../../../governance/signing/signing.ts";
import { formatDuration, inUnits, paragraph } from "../../../governance/text/format.ts";
import type { IntentHandler, Intents } from "../../links/intent.ts";
import { linkedChain, linkedDao, membershipView } from "../../links/linked-dao.ts";
import { Over } from "../../links/signing.ts";
import { progressOf, transactionStep } from "../../links/transaction.ts";
import type { Context } from "../../runtime/context.ts";
import { stakeFacts } from "../facts.ts";
import { stillSending } from "../paying.ts";
import { proofOf, readTicket, traceOfTicket, writeTicket } from "../ticket.ts";

type Unstaking = Intents["unstake"];

export const ABOUT_UNSTAKING =
  "Unstaking gives up the deposit's votes at once and starts a wait. After the wait, /unstake withdraws it.";

const AGAIN = "For more, use /unstake again.";

function whenReady(terms: StakeTerms, { leaving, readyAt }: Stake, chainTime: number): string {
  const wait = formatDuration(readyAt - chainTime, 2);
  return `${inUnits(terms, leaving)} can be withdrawn in about ${wait}. Use /unstake again then.`;
}

/** Why an account has nothing to sign. `null` if it can unstake or withdraw. */
export function whyNotUnstake(
  { terms, amount }: Pick<Unstaking, "terms" | "amount">,
  stake: Stake,
  chainTime: number,
): string | null {
  const { staked, leaving, readyAt } = stake;
  if (leaving > 0n && readyAt <= chainTime) return null;
  if (leaving > 0n && (amount === null || staked === 0n)) {
    const more = staked > 0n && "To unstake more meanwhile, give /unstake an amount.";
    return paragraph(whenReady(terms, stake, chainTime), more);
  }
  if (staked === 0n) return "This account has nothing staked. Use the account that made the deposit.";
  if (typeof amount !== "bigint" || amount <= staked) return null;
  return `This account has only ${inUnits(terms, staked)} staked. Give a smaller amount, or "all".`;
}

async function nextStep(chain: Chain, intent: Unstaking, account: Address, done: string[]): Promise<Step> {
  const { terms, amount: asked } = intent;
  const { number: head, timestamp } = await requireBlock(chain, "latest");
  const block = intent.block ?? head;
  const stake = await readStake(chain, terms, account);
  const { leaving, staked: before } = stake;
  const hasUnstaked = done.some((ticket) => readTicket(ticket).step === "unstake");

  // What is ready comes out first, because unstaking more would start its wait afresh.
  if (leaving > 0n && stake.readyAt <= timestamp) {
    const more = asked !== null && !hasUnstaked && before > 0n;
    return transactionStep(chain, account, withdrawCall(terms, account), {
      label: `Withdraw ${inUnits(terms, leaving)}`,
      note: paragraph("The wait is over. This pays it back to this account.", more && "Unstaking more comes next."),
      ticket: writeTicket({ step: "withdraw", block, amount: leaving, before, more }),
    });
  }
  if (hasUnstaked) {
    throw new Over("Already done", `What this link unstaked has been withdrawn. ${AGAIN}`, { over: "account" });
  }

  refuseIf(whyNotUnstake(intent, stake, timestamp));
  const amount = typeof asked === "bigint" ? asked : before;
  return transactionStep(chain, account, unstakeCall(terms, amount), {
    label: `Unstake ${inUnits(terms, amount)}`,
    note: paragraph(
      `This leaves ${inUnits(terms, before - amount)} staked.`,
      leaving > 0n && `It also starts the wait afresh for the ${inUnits(terms, leaving)} already unstaked.`,
    ),
    ticket: writeTicket({ step: "unstake", block, amount, before, more: false }),
  });
}

/** Offers whichever is next: the request, or the withdrawal once its wait is over. */
export function unstakeIntent(context: Context): IntentHandler<"unstake"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const { terms, amount } = intent;
      const facts = typeof amount === "bigint" ? [{ label: "Amount", text: inUnits(terms, amount) }] : [];
      const dao = await linkedDao(context, intent);
      return membershipView(dao, {
        heading: "Take back your stake",
        subject: ABOUT_UNSTAKING,
        facts: [...facts, ...stakeFacts(dao, terms)],
        caution: null,
      });
    },

    waitFor: async ({ intent }, account) => stillSending(await linkedChain(context, intent), account),

    next: async ({ intent }, { account }, done) => nextStep(await linkedChain(context, intent), intent, account, done),

    async progress({ intent }, attempt, tie) {
      const chain = await linkedChain(context, intent);
      const { terms } = intent;
      const ticket = readTicket(attempt.ticket);
      const event = ticket.step === "withdraw" ? "withdrawn" : "unstaked";
      const stakeNow = () => readStake(chain, terms, attempt.account);
      const moved = ({ staked, leaving }: Stake) =>
        event === "withdrawn" ? leaving === 0n : staked <= ticket.before - ticket.amount;
      const query = { contract: terms.address, accounts: [attempt.account] };
      const proof = await proofOf(chain, { attempt, tie }, { ...query, event }, () => stakeNow().then(moved));
      if ("state" in proof) return proof;

      const done = (state: Progress["state"], verb: string, sequel: string | null = null) =>
        progressOf(chain.id, state, paragraph(`You ${verb} ${inUnits(terms, ticket.amount)}.`, sequel), proof.hash);
      if (event === "withdrawn") return done(ticket.more ? "continue" : "confirmed", "withdrew");
      const [stake, { timestamp }] = await Promise.all([stakeNow(), requireBlock(chain, "latest")]);
      if (stake.readyAt <= timestamp) return done("continue", "unstaked");
      return done("confirmed", "unstaked", whenReady(terms, stake, timestamp));
    },

    traceOf: ({ intent }, ticket) => traceOfTicket(ticket, intent.daoId),

    async usedTo({ intent }, ticket) {
      const { step, amount } = readTicket(ticket);
      return `${step} ${inUnits(intent.terms, amount)}`;
    },

    again: AGAIN,
  };
}
