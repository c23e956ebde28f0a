import { getCreateAddress } from "ethers";
import { Reverted } from "../../chain/errors.ts";
import { grantContractCode, isGrantContract, readGrant, releaseCall } from "../../chain/grants.ts";
import type { Asset } from "../../governance/figures/treasury.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { checksummed, shortAddress } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { inUnits } from "../../governance/text/format.ts";
import { grantContractOf, keepGrantContract } from "../indexes/grants.ts";
import type { IntentHandler, Link } from "../links/intent.ts";
import { linkedChain, linkedDao, membershipView } from "../links/linked-dao.ts";
import { Over } from "../links/signing.ts";
import { hasFailed, progressOf, receiptOf, transactionStep, unconfirmed } from "../links/transaction.ts";
import { chainOf } from "../runtime/context.ts";
import type { BotContext } from "../sources/source.ts";

declare module "../links/intent.ts" {
  interface Intents {
    /** Deploys the contract that opens grants, for all the DAOs on this one's chain. */
    "grant-contract": { daoId: number };
    claim: { daoId: number; wallet: Address; asset: Asset; payee: Address };
  }
}

const READY = "Grants are set up on this network. Go back to your proposal, or use /propose grant.";

function grantContractIntent(context: BotContext): IntentHandler<"grant-contract"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      return membershipView(await linkedDao(context, intent), {
        heading: "Set up grants",
        subject:
          "Deploy the contract that opens vesting wallets. It has no owner, holds nothing, and gets no power over the DAO or your wallet.",
        facts: [],
        caution: null,
      });
    },

    async next({ intent }, { account }) {
      const dao = await linkedDao(context, intent);
      const chain = chainOf(context, dao);
      if (await grantContractOf(context, chain, dao)) throw new Over("Already done", READY, { state: "confirmed" });
      const data = grantContractCode().bytecode;
      if ((await chain.request<Hex>("eth_call", [{ from: account, data }, "latest"]).catch(unlessReverted)) === "0x")
        throw new Refusal("This network cannot run that contract, so its DAOs cannot make grants through Gavel.");
      // By the nonce, the contract is found even if the wallet tells no hash.
      const nonce = BigInt(await chain.request<Hex>("eth_getTransactionCount", [account, "pending"]));
      const note = "This is done once for each network. You pay only the network fee.";
      return { kind: "transaction", label: "Deploy", note, ticket: `${nonce}`, data, value: "0x0" };
    },

    async progress({ intent }, attempt) {
      const dao = await linkedDao(context, intent);
      const chain = chainOf(context, dao);
      const receipt = await receiptOf(chain, attempt.hash);
      const nonce = /^\d{1,15}$/.test(attempt.ticket) ? attempt.ticket : 0;
      const address = (receipt?.contractAddress ?? getCreateAddress({ from: attempt.account, nonce })).toLowerCase();
      if (!(await isGrantContract(chain, address))) return unconfirmed(chain, attempt, receipt);
      if (!(await grantContractOf(context, chain, dao))) await keepGrantContract(context, chain.id, address);
      return progressOf(chain.id, "confirmed", READY, attempt.hash);
    },

    traceOf: () => ({ eventKey: "grant-contract" }),
    usedTo: async () => "set up grants",
  };
}

function unlessReverted(error: unknown): Hex {
  if (error instanceof Reverted) return "0x";
  throw error;
}

function claimIntent(context: BotContext): IntentHandler<"claim"> {
  async function read({ intent }: Link<"claim">) {
    const chain = await linkedChain(context, intent);
    const grant = await readGrant(chain, intent.wallet, intent.asset.address);
    if (!grant) throw new Refusal("That grant's wallet does not answer. Use /claim again.");
    return { chain, ...grant };
  }

  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      return membershipView(await linkedDao(context, intent), {
        heading: "Claim from a grant",
        subject: "All that has vested goes to the grant's payee, whichever wallet sends this.",
        facts: [
          { label: "Payee", address: checksummed(intent.payee) },
          { label: "Vesting wallet", address: checksummed(intent.wallet) },
        ],
        caution: null,
      });
    },

    async next(link, { account }) {
      const { wallet, asset } = link.intent;
      const { chain, payee, claimed, claimable } = await read(link);
      if (claimable === 0n)
        throw new Refusal("Nothing has vested that is not claimed already. /treasury shows the schedule.");
      const note = `At least ${inUnits(asset, claimable)} goes to ${payee === account ? "this account" : checksummed(payee)}. You pay only the network fee.`;
      return transactionStep(chain, account, releaseCall(wallet, asset.address), {
        label: "Claim",
        note,
        ticket: `${claimed}`,
      });
    },

    async progress(link, attempt, tie) {
      const { chain, payee, claimed } = await read(link);
      const before = [tie.firstTicket, attempt.ticket].find((ticket) => /^\d{1,78}$/.test(ticket));
      const receipt = await receiptOf(chain, attempt.hash);
      if (before === undefined || claimed <= BigInt(before) || hasFailed(receipt))
        return unconfirmed(chain, attempt, receipt);
      const message = `${inUnits(link.intent.asset, claimed - BigInt(before))} has been paid to ${shortAddress(payee)}.`;
      return progressOf(chain.id, "confirmed", message, attempt.hash);
    },

    traceOf: ({ intent }) => ({ eventKey: `claim:${intent.wallet}` }),
    usedTo: async () => "claim from a grant",
    again: "To claim more later, use /claim again.",
  };
}

export const grantIntents = (context: BotContext) => ({
  "grant-contract": grantContractIntent(context),
  claim: claimIntent(context),
});
