import type { Chain } from "../../../chain/chain.ts";
import { whyReverts } from "../../../chain/explain-revert.ts";
import { resignCall } from "../../../chain/membership/calls.ts";
import { answered, numbersOf } from "../../../chain/membership/kind.ts";
import { tokenOf } from "../../../governance/daos/dao.ts";
import type { Address } from "../../../governance/hex.ts";
import type { IntentHandler, Link } from "../../links/intent.ts";
import { linkedDao, membershipView } from "../../links/linked-dao.ts";
import { transactionStep, unconfirmed } from "../../links/transaction.ts";
import { type Context, chainOf } from "../../runtime/context.ts";

export const ABOUT_RESIGNING =
  "Resigning gives up your seat, and your vote on proposals that open from then on. Only a vote of the DAO can give it back.";

export function whyNotResign(chain: Chain, token: Address, account: Address): Promise<string | null> {
  return whyReverts(chain, { ...resignCall(token), from: account });
}

export function resignIntent(context: Context): IntentHandler<"resign"> {
  async function seatsOf({ intent }: Link<"resign">) {
    const dao = await linkedDao(context, intent);
    return { chain: chainOf(context, dao), token: answered(tokenOf(dao)).address };
  }

  return {
    lifetimeSeconds: 3600,

    view: async ({ intent }) =>
      membershipView(await linkedDao(context, intent), {
        heading: "Resign",
        subject: null,
        facts: [],
        caution: ABOUT_RESIGNING,
      }),

    async next(link, { account }) {
      const { chain, token } = await seatsOf(link);
      return transactionStep(chain, account, resignCall(token), {
        label: "Give up my seat",
        note: null,
        ticket: "resign",
      });
    },

    async progress(link, attempt, tie) {
      const { chain, token } = await seatsOf(link);
      const isMember = await numbersOf(chain, token)("isMember(address)", attempt.account);
      if (!isMember) return { state: "confirmed", message: "This account is no longer a member." };
      return tie.wasDone
        ? { state: "failed", message: "This account has been made a member again since." }
        : unconfirmed(chain, attempt);
    },

    traceOf: ({ intent }) => ({ eventKey: `resign:${intent.daoId}` }),
    usedTo: async () => "resign",
  };
}
