import { getAddress } from "ethers";
import { type Call, type Chain, requireBlock } from "../../../chain/chain.ts";
import { asPrice } from "../../../chain/known-chains.ts";
import { unclaimedBy } from "../../../chain/membership/allocations.ts";
import { allocationCall, buyCall, claimCall, placeCall } from "../../../chain/membership/calls.ts";
import { numbersOf } from "../../../chain/membership/kind.ts";
import { type JoinTerms, readApplicant, readJoinTerms } from "../../../chain/membership/sale.ts";
import { type Address, type Hex, shortAddress } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { Progress, Step } from "../../../governance/signing/signing.ts";
import { inUnits, paragraph } from "../../../governance/text/format.ts";
import type { IntentHandler, Intents } from "../../links/intent.ts";
import { linkedChain, linkedDao, membershipView } from "../../links/linked-dao.ts";
import { Over } from "../../links/signing.ts";
import { progressOf, transactionStep, unconfirmed } from "../../links/transaction.ts";
import type { Context } from "../../runtime/context.ts";
import { FROM_NOW_ON, joinFacts } from "../facts.ts";
import { checkFunds, stillSending } from "../paying.ts";
import { describePlan, describeStep, type JoinStep, planJoin, totalCost } from "../plan-join.ts";
import { proofOf, readTicket, traceOfTicket, writeTicket } from "../ticket.ts";

type Join = Intents["join"];

const ASK_AGAIN = "Use /join again to see the terms as they are now.";

const outdated = (change: string) => new Over("The terms have changed", `${change} ${ASK_AGAIN}`);

const isSponsored = ({ recipient }: Join, payer: Address) => recipient !== null && recipient !== payer;
const nameOf = (intent: Join, payer: Address) =>
  isSponsored(intent, payer) ? shortAddress(intent.recipient ?? payer) : "This account";

function received(intent: Join, payer: Address, amount: bigint, hash?: Hex): Progress {
  const { chainId, token } = intent.terms;
  const message = `${nameOf(intent, payer)} received ${inUnits(token, amount)}. ${FROM_NOW_ON}`;
  return progressOf(chainId, "confirmed", message, hash);
}

function placed(intent: Join, payer: Address, more: boolean): Progress {
  const has = `${nameOf(intent, payer)} is on the allowlist.`;
  if (more) return { state: "continue", message: `${has} One step is left.` };
  const { claim, sale } = intent.terms;
  const when = claim ? "to claim" : sale ? "to buy" : "once the DAO opens a sale";
  return { state: "confirmed", message: `${has} A place gives no votes: for those, its owner uses /join ${when}.` };
}

/** Refuses a purchase on worse terms than the member was shown. The allowlist's fee cannot rise. */
function comparePrice(shown: JoinTerms, { chainId, sale }: JoinTerms): string | null {
  if (!sale || sale.price === shown.sale?.price) return null;
  if (!shown.sale) throw outdated("A sale has opened since this link was made.");
  const change = `from ${asPrice(chainId, shown.sale.price)} to ${asPrice(chainId, sale.price)} since this link was made.`;
  if (sale.price > shown.sale.price) throw outdated(`The price has risen ${change}`);
  return `The price has fallen ${change}`;
}

function callFor({ token }: JoinTerms, account: Address, { step, amount, cost }: JoinStep): Call {
  if (step === "place") return placeCall(token.address, account, cost);
  return step === "claim" ? claimCall(token.address) : buyCall(token.address, account, amount, cost);
}

async function nextStep(chain: Chain, intent: Join, payer: Address): Promise<Step | Progress> {
  const block = intent.block ?? (await requireBlock(chain, "latest")).number;
  const account = intent.recipient ?? payer;
  const sponsored = isSponsored(intent, payer);
  const due = intent.hasAllocations && (await unclaimedBy(chain, intent.terms.token.address, account));
  if (due) {
    return transactionStep(chain, payer, allocationCall(intent.terms.token.address, account, due), {
      label: `Claim ${inUnits(intent.terms.token, due.amount)}`,
      note: "This was allocated at the DAO's launch. You pay only the network fee.",
      ticket: writeTicket({ step: "allocation", block, amount: due.amount, before: 0n, more: false }),
    });
  }
  const terms = await readJoinTerms(chain, intent.terms.token);
  const applicant = await readApplicant(chain, terms, account);
  if (sponsored && (await numbersOf(chain, terms.token.address)("isBlocked(address)", payer))) {
    throw new Refusal("This account is blocked by the DAO, and cannot pay for anyone.");
  }
  if (intent.amount === null && intent.terms.sale && !terms.sale && !terms.claim) {
    throw outdated("The sale has closed since this link was made.");
  }
  const steps = planJoin(terms, applicant, { amount: intent.amount, sponsored, isUnallocated: intent.hasAllocations });
  const [first, second] = steps;
  if (!first) return placed(intent, payer, false);

  const call = callFor(terms, account, first);
  const buys = steps.some(({ step }) => step === "buy");
  const holds = buys && applicant.balance > 0n;
  const note = paragraph(
    buys && comparePrice(intent.terms, terms),
    buys && applicant.claimed && intent.amount === null && "The free tokens are already claimed.",
    holds && `${nameOf(intent, payer)} already holds ${inUnits(terms.token, applicant.balance)}.`,
    second ? `Two steps: ${describePlan(terms, steps)}` : first.step === "place" && "A place gives no votes by itself.",
    first.cost > 0n ? "The payment goes to the DAO's treasury, and is not refunded." : "You pay only the network fee.",
    await checkFunds(chain, payer, totalCost(steps), call, second !== undefined),
  );
  return transactionStep(chain, payer, call, {
    label: describeStep(terms, first),
    note,
    ticket: writeTicket({ ...first, block, before: applicant.balance, more: second !== undefined }),
  });
}

/** A place on the allowlist where one is needed, then a claim or a purchase. */
export function joinIntent(context: Context): IntentHandler<"join"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const { terms, amount, recipient } = intent;
      return membershipView(await linkedDao(context, intent), {
        heading: recipient ? "Pay for someone to join" : "Join the DAO",
        subject: null,
        facts: [
          ...(recipient ? [{ label: "For", address: getAddress(recipient) }] : []),
          ...(amount ? [{ label: "Amount", text: inUnits(terms.token, amount) }] : []),
          ...joinFacts(terms),
        ],
        caution: recipient && "What you pay for belongs to the address above, not to you.",
      });
    },

    waitFor: async ({ intent }, account) => stillSending(await linkedChain(context, intent), account),

    next: async ({ intent }, { account }) => nextStep(await linkedChain(context, intent), intent, account),

    async progress({ intent }, attempt, tie) {
      const chain = await linkedChain(context, intent);
      const ticket = readTicket(attempt.ticket);
      const payer = attempt.account;
      const account = intent.recipient ?? payer;
      const contract = intent.terms.token.address;
      const read = (signature: string) => numbersOf(chain, contract)(signature, account);

      if (ticket.step === "place") {
        return (await read("isAllowlisted(address)"))
          ? placed(intent, payer, ticket.more)
          : unconfirmed(chain, attempt);
      }
      const isSet = (view: string) => async () => (await read(view)) > 0n;
      const arrived = async () => (await read("balanceOf(address)")) >= ticket.before + ticket.amount;
      const prove = proofOf.bind(null, chain, { attempt, tie });
      const proof = await (ticket.step === "allocation"
        ? prove({ contract, event: "allocated", accounts: [account] }, isSet("hasClaimedAllocation(address)"))
        : ticket.step === "claim"
          ? prove({ contract, event: "claimed", accounts: [payer] }, isSet("hasClaimed(address)"))
          : prove({ contract, event: "bought", accounts: [payer, account] }, arrived));
      return "state" in proof ? proof : received(intent, payer, ticket.amount, proof.hash);
    },

    traceOf: ({ intent }, ticket) => traceOfTicket(ticket, intent.daoId, intent.recipient),

    async usedTo({ intent }, ticket) {
      const { step, amount } = readTicket(ticket);
      if (step === "place") return "get a place on the allowlist";
      return `${step === "buy" ? "buy" : "claim"} ${inUnits(intent.terms.token, amount)}`;
    },

    again: "For more, use /join again.",
  };
}
