import { type Call, type Chain, requireBlock } from "../../../chain/chain.ts";
import { Reverted } from "../../../chain/errors.ts";
import { approveCall, stakeCall } from "../../../chain/membership/calls.ts";
import { numbersOf } from "../../../chain/membership/kind.ts";
import { readStake, type StakeTerms } from "../../../chain/membership/stake.ts";
import type { Address, Hex } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { Progress, Step } from "../../../governance/signing/signing.ts";
import { inUnits, paragraph } from "../../../governance/text/format.ts";
import type { IntentHandler, Intents } from "../../links/intent.ts";
import { linkedChain, linkedDao, membershipView } from "../../links/linked-dao.ts";
import { progressOf, transactionStep, unconfirmed } from "../../links/transaction.ts";
import type { Context } from "../../runtime/context.ts";
import { FROM_NOW_ON, stakeFacts } from "../facts.ts";
import { checkFunds, stillSending } from "../paying.ts";
import { proofOf, readTicket, traceOfTicket, writeTicket } from "../ticket.ts";

type Staking = Intents["stake"];
type Planned = { step: "reset" | "approve" | "stake"; call: Call; label: string; note: string };

export const ABOUT_STAKING = "Your deposit gives you votes and stays yours: no proposal can spend it.";

function staked(chain: Chain, { terms, amount }: Staking, hash?: Hex): Progress {
  return progressOf(chain.id, "confirmed", `You staked ${inUnits(terms, amount)}. ${FROM_NOW_ON}`, hash);
}

function allowanceOf(chain: Chain, { address }: StakeTerms, asset: Address, account: Address): Promise<bigint> {
  return numbersOf(chain, asset)("allowance(address,address)", account, address);
}

/** A token says no by reverting or by returning false. Tether's returns nothing for yes. */
async function isAccepted(chain: Chain, call: Call): Promise<boolean> {
  try {
    return !/^0x0+$/.test(await chain.call(call));
  } catch (error) {
    if (error instanceof Reverted) return false;
    throw error;
  }
}

/** The approval that has to come before the deposit, if any. */
async function approval(chain: Chain, { terms, amount }: Staking, account: Address): Promise<Planned | null> {
  const { asset, address } = terms;
  if (!asset) return null;
  const [held, allowed] = await Promise.all([
    numbersOf(chain, asset)("balanceOf(address)", account),
    allowanceOf(chain, terms, asset, account),
  ]);
  const asked = inUnits(terms, amount);
  if (held < amount) {
    throw new Refusal(`This account has ${inUnits(terms, held)}, not ${asked}. Stake less, or use another account.`);
  }
  if (allowed >= amount) return null;

  const call = approveCall(asset, address, amount);
  if (allowed === 0n || (await isAccepted(chain, { ...call, from: account }))) {
    const note = `This lets the staking contract take ${asked} and no more. The deposit is the next step.`;
    return { step: "approve", call, label: `Approve ${asked}`, note };
  }
  const note = "This token wants an earlier approval cleared before it takes a new one. Two more steps follow.";
  return { step: "reset", call: approveCall(asset, address, 0n), label: "Clear the earlier approval", note };
}

async function nextStep(chain: Chain, intent: Staking, account: Address): Promise<Step> {
  const { terms, amount } = intent;
  const block = intent.block ?? (await requireBlock(chain, "latest")).number;
  const before = (await readStake(chain, terms, account)).staked;
  const { step, call, label, note } = (await approval(chain, intent, account)) ?? {
    step: "stake",
    call: stakeCall(terms, amount),
    label: `Stake ${inUnits(terms, amount)}`,
    note: "To take it back, use /unstake.",
  };
  return transactionStep(chain, account, call, {
    label,
    note: paragraph(
      before > 0n && `This account already has ${inUnits(terms, before)} staked.`,
      note,
      await checkFunds(chain, account, call.value ?? 0n, call),
    ),
    ticket: writeTicket({ step, block, amount, before, more: step !== "stake" }),
  });
}

/** A deposit, after an exact approval where it is an ERC-20. */
export function stakeIntent(context: Context): IntentHandler<"stake"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const dao = await linkedDao(context, intent);
      return membershipView(dao, {
        heading: "Stake for votes",
        subject: ABOUT_STAKING,
        facts: [{ label: "Amount", text: inUnits(intent.terms, intent.amount) }, ...stakeFacts(dao, intent.terms)],
        caution: null,
      });
    },

    waitFor: async ({ intent }, account) => stillSending(await linkedChain(context, intent), account),

    next: async ({ intent }, { account }) => nextStep(await linkedChain(context, intent), intent, account),

    async progress({ intent }, attempt, tie) {
      const chain = await linkedChain(context, intent);
      const { terms, amount } = intent;
      const { account } = attempt;
      const ticket = readTicket(attempt.ticket);

      if (ticket.more && terms.asset) {
        const allowed = await allowanceOf(chain, terms, terms.asset, account);
        if (allowed >= amount)
          return { state: "continue", message: "Approved. Nothing is staked until the next step." };
        if (allowed === 0n && ticket.step === "reset") return { state: "continue", message: "Cleared." };
        return unconfirmed(chain, attempt);
      }
      const arrived = async () => (await readStake(chain, terms, account)).staked >= ticket.before + amount;
      const query = { contract: terms.address, event: "staked" as const, accounts: [account] };
      const proof = await proofOf(chain, { attempt, tie }, query, arrived);
      return "state" in proof ? proof : staked(chain, intent, proof.hash);
    },

    traceOf: ({ intent }, ticket) => traceOfTicket(ticket, intent.daoId),
    usedTo: async ({ intent }) => `stake ${inUnits(intent.terms, intent.amount)}`,
    again: "To add more, use /stake again.",
  };
}
