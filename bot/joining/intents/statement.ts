import { hashMessage } from "ethers";
import { verifySignature } from "../../../chain/sign-in/verify-signature.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Statement } from "../../../governance/figures/statements.ts";
import type { Address } from "../../../governance/hex.ts";
import { checksummed, shortAddress } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { IntentHandler, Link } from "../../links/intent.ts";
import { linkedDao, membershipView } from "../../links/linked-dao.ts";
import { Over } from "../../links/signing.ts";
import { chainOf } from "../../runtime/context.ts";
import type { BotContext } from "../../sources/source.ts";
import { sourceOf } from "../../sources/source.ts";

declare module "../../links/intent.ts" {
  interface Intents {
    /** With no name, it withdraws the account's statement. */
    statement: { daoId: number } & Statement;
  }
}

const PUBLIC =
  "This is public, beside the wallet's address. If people know you by this name, they will know that the wallet is yours.";

/** A delegate's name and statement, which count once their own wallet has signed them. */
export function statementIntent(context: BotContext, publicUrl: string): IntentHandler<"statement"> {
  function messageFor({ name, text, signedAt }: Statement, dao: Dao, account: Address): string {
    const what = name ? [`Name: ${name}`, `Statement: ${text}`] : ["Show no name and no statement for it."];
    const when = new Date(signedAt * 1000).toISOString();
    return [
      `A delegate's statement, for ${new URL(publicUrl).host}`,
      `DAO: ${dao.ref}`,
      `Account: ${checksummed(account)}`,
      `Time: ${when}`,
      "",
      ...what,
    ].join("\n");
  }

  /** Anyone can make any number of wallets, so one has to have some part in the DAO. */
  async function checkStanding({ intent }: Link<"statement">, dao: Dao, account: Address): Promise<void> {
    if ((await context.db.statements.of(dao.id, [account])).size > 0) return;
    const { balance, votes } = await sourceOf(context, dao).holding(context, dao, account);
    if (!intent.name || balance || votes) return;
    throw new Refusal(
      "This account has none of the DAO's tokens and no voting power. Use the wallet that people should delegate to, once it has some.",
    );
  }

  return {
    lifetimeSeconds: 86_400,

    async view({ intent }) {
      const { name, text } = intent;
      return {
        ...membershipView(await linkedDao(context, intent), {
          heading: name ? "Sign your statement" : "Withdraw your statement",
          subject: "You only sign a message. It is free, and gives nobody access to your funds.",
          facts: [
            { label: "Name", text: name },
            { label: "Statement", text },
          ].filter((fact) => fact.text),
          caution: name ? PUBLIC : null,
        }),
        offChain: true,
      };
    },

    async next(link, { account }) {
      const dao = await linkedDao(context, link.intent);
      await checkStanding(link, dao, account);
      return {
        kind: "message",
        label: "Sign",
        note: null,
        ticket: "statement",
        message: messageFor(link.intent, dao, account),
      };
    },

    async progress(link, { account, signature = "0x" }) {
      const { intent } = link;
      const dao = await linkedDao(context, intent);
      const digest = hashMessage(messageFor(intent, dao, account));
      if (!(await verifySignature({ account, digest, signature, chain: chainOf(context, dao) }))) {
        // A Safe answers `0x` at once, and the signature becomes valid when its owners approve on chain.
        if (signature === "0x") return { state: "waiting", message: "Waiting for the wallet's owners to approve it." };
        throw new Refusal("That signature is not this account's, or not of this message. Sign again.");
      }
      await checkStanding(link, dao, account);
      if (!(await context.db.statements.put(dao.id, account, intent)))
        throw new Over("Out of date", "This account has signed a later statement, which stands.");
      const message = intent.name
        ? `${shortAddress(account)} now goes by ${intent.name}. Use /statement to change or withdraw it.`
        : `${shortAddress(account)} has no statement now.`;
      return { state: "confirmed", message };
    },

    traceOf: () => null,
    usedTo: async () => "sign a statement",
  };
}
