import { getAddress } from "ethers";
import { readerOf } from "../../../chain/abi.ts";
import { delegateCall } from "../../../chain/membership/calls.ts";
import type { Holding } from "../../../governance/daos/contracts.ts";
import { type Dao, formatPower, tokenOf } from "../../../governance/daos/dao.ts";
import { type Address, shortAddress, ZERO_ADDRESS } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { IntentHandler } from "../../links/intent.ts";
import { linkedDao, membershipView } from "../../links/linked-dao.ts";
import { Over } from "../../links/signing.ts";
import { transactionStep, unconfirmed } from "../../links/transaction.ts";
import { chainOf } from "../../runtime/context.ts";
import { type BotContext, sourceOf } from "../../sources/source.ts";
import { FROM_NOW_ON } from "../facts.ts";

export const ABOUT_DELEGATING = `Your tokens stay in your wallet, and you can change this at any time. ${FROM_NOW_ON}`;
export const NO_DELEGATION =
  "Gavel finds no way to delegate in this DAO. Its own site or moderators can say how votes are given.";

const nameOf = (account: Address, delegate: Address) => (delegate === account ? "yourself" : shortAddress(delegate));

/** What delegating to `to` would change for an account. */
export function changeOf(dao: Dao, account: Address, { balance, delegate }: Holding, to: Address): string {
  const target = nameOf(account, to);
  if (delegate === to) {
    const already = to === account ? "votes with its own tokens" : `gives its votes to ${target}`;
    return `This account already ${already}, so there is nothing to sign.`;
  }
  if (balance === 0n)
    return `This account holds none of the DAO's tokens. The votes of any that it gets will go to ${target}.`;
  const held = balance === null ? "tokens" : formatPower(dao, balance);
  if (!delegate || delegate === ZERO_ADDRESS)
    return `Your ${held} cannot vote now. This gives their votes to ${target}.`;
  return `This moves the votes of your ${held} from ${nameOf(account, delegate)} to ${target}.`;
}

export function delegateIntent(context: BotContext): IntentHandler<"delegate"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const { delegatee } = intent;
      return membershipView(await linkedDao(context, intent), {
        heading: delegatee ? "Delegate your votes" : "Delegate to yourself",
        subject: ABOUT_DELEGATING,
        facts: delegatee ? [{ label: "Your delegate", address: getAddress(delegatee) }] : [],
        caution: null,
      });
    },

    async next({ intent }, { account }) {
      const dao = await linkedDao(context, intent);
      const token = tokenOf(dao);
      const to = intent.delegatee ?? account;
      const holding = await sourceOf(context, dao).holding(context, dao, account);
      if (!token || holding.delegate === null) throw new Refusal(NO_DELEGATION);
      const change = changeOf(dao, account, holding, to);
      if (holding.delegate === to) throw new Over("Already done", change, { over: "account" });
      return transactionStep(chainOf(context, dao), account, delegateCall(token.address, to), {
        label: "Delegate",
        note: change,
        ticket: "delegate",
      });
    },

    async progress({ intent }, attempt, tie) {
      const dao = await linkedDao(context, intent);
      const token = tokenOf(dao);
      if (!token) throw new Refusal(NO_DELEGATION);
      const chain = chainOf(context, dao);
      const { account } = attempt;
      const to = intent.delegatee ?? account;
      if ((await readerOf(chain, token.address).address("delegates(address)", account)) !== to) {
        if (!tie.wasDone) return unconfirmed(chain, attempt);
        return { state: "failed", message: "This account has delegated again since." };
      }
      return { state: "confirmed", message: `Your votes now go to ${nameOf(account, to)}. ${FROM_NOW_ON}` };
    },

    traceOf: ({ intent }) => ({ eventKey: `delegate:${intent.daoId}:${intent.delegatee}` }),
    usedTo: async () => "delegate",
    again: "To change it, use /delegate again.",
  };
}
