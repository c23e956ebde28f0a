import { getAddress } from "ethers";
import { readerOf } from "../../../chain/abi.ts";
import { delegateCall } from "../../../chain/membership/calls.ts";
import type { Holding } from "../../../governance/daos/contracts.ts";
import { formatPower } from "../../../governance/daos/dao.ts";
import type { GovernorProfile } from "../../../governance/governor/profile.ts";
import { type Address, shortAddress, ZERO_ADDRESS } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { IntentHandler } from "../../links/intent.ts";
import { Over } from "../../links/signing.ts";
import { transactionStep, unconfirmed } from "../../links/transaction.ts";
import { type Context, chainOf, governorOf } from "../../runtime/context.ts";
import { FROM_NOW_ON } from "../facts.ts";
import { linkedDao, membershipView } from "../linked-dao.ts";

export const ABOUT_DELEGATING = `Your tokens stay in your wallet, and you can change this at any time. ${FROM_NOW_ON}`;
export const NO_DELEGATION =
  "Gavel finds no way to delegate in this DAO. Its own site or moderators can say how votes are given.";

const nameOf = (account: Address, delegate: Address) => (delegate === account ? "yourself" : shortAddress(delegate));

/** What delegating to `to` would change for an account. */
export function changeOf(
  profile: GovernorProfile,
  account: Address,
  { balance, delegate }: Holding,
  to: Address,
): string {
  const target = nameOf(account, to);
  if (delegate === to) {
    const already = to === account ? "votes with its own tokens" : `gives its votes to ${target}`;
    return `This account already ${already}, so there is nothing to sign.`;
  }
  if (balance === 0n)
    return `This account holds none of the DAO's tokens. The votes of any that it gets will go to ${target}.`;
  const held = balance === null ? "tokens" : formatPower(profile, balance);
  if (!delegate || delegate === ZERO_ADDRESS)
    return `Your ${held} cannot vote now. This gives their votes to ${target}.`;
  return `This moves the votes of your ${held} from ${nameOf(account, delegate)} to ${target}.`;
}

export function delegateIntent(context: Context): IntentHandler<"delegate"> {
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
      const { token } = dao.profile;
      const to = intent.delegatee ?? account;
      const holding = await governorOf(context, dao).holding(account);
      if (!token || holding.delegate === null) throw new Refusal(NO_DELEGATION);
      const change = changeOf(dao.profile, account, holding, to);
      if (holding.delegate === to) throw new Over("Already done", change, { over: "account" });
      return transactionStep(chainOf(context, dao), account, delegateCall(token.address, to), {
        label: "Delegate",
        note: change,
        ticket: "delegate",
      });
    },

    async progress({ intent }, attempt, tie) {
      const dao = await linkedDao(context, intent);
      const { token } = dao.profile;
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
