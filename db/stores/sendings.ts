import type { Kysely, Selectable } from "kysely";
import type { Address } from "../../governance/hex.ts";
import type { Sending } from "../../governance/signing/sending.ts";
import type { Schema } from "../schema.ts";

type Changes = Partial<Pick<Sending, "state" | "proof" | "outcome">>;

function sendingFrom(row: Selectable<Schema["sendings"]>): Sending {
  const { link_id, after_block, handed_ms, proof, account, subject, ticket, state, turn, handed, hash, outcome } = row;
  const renamed = { linkId: link_id, afterBlock: after_block, handedAt: handed_ms, proof: proof && JSON.parse(proof) };
  return {
    ...renamed,
    account,
    eventKey: subject,
    ticket,
    state,
    turn,
    handed,
    hash,
    outcome,
    pastHashes: JSON.parse(row.past_hashes),
  };
}

/** What each link has given to which account. The rows go with their link. */
export function sendingStore(db: Kysely<Schema>) {
  const newestFirst = () => db.selectFrom("sendings").selectAll("sendings").orderBy("handed_ms", "desc");

  return {
    /** Newest first, of one account or of all. */
    async of(linkId: string, account?: Address): Promise<Sending[]> {
      const ofLink = newestFirst().where("link_id", "=", linkId);
      return (await (account ? ofLink.where("account", "=", account) : ofLink).execute()).map(sendingFrom);
    },

    /** All that links have given to an account, each with the user whose link it is. */
    async to(account: Address): Promise<(Sending & { userId: string | null })[]> {
      const rows = await newestFirst()
        .innerJoin("links", "links.id", "sendings.link_id")
        .select("user_id as userId")
        .where("account", "=", account)
        .execute();
      return rows.map((row) => ({ ...sendingFrom(row), userId: row.userId }));
    },

    /** Adds or replaces one. Within a transaction, it adds none for a link that has been deleted meanwhile. */
    async put({ linkId, afterBlock, handedAt, proof, pastHashes, eventKey, ...rest }: Sending): Promise<void> {
      if (!(await db.selectFrom("links").select("id").where("id", "=", linkId).executeTakeFirst())) return;
      const renamed = { link_id: linkId, after_block: afterBlock, handed_ms: handedAt };
      const row = {
        ...rest,
        ...renamed,
        subject: eventKey,
        proof: proof && JSON.stringify(proof),
        past_hashes: JSON.stringify(pastHashes),
      };
      await db
        .insertInto("sendings")
        .values(row)
        .onConflict((conflict) => conflict.columns(["link_id", "account", "subject"]).doUpdateSet(row))
        .execute();
    },

    /** Changes nothing if the step has been handed out again since it was read. */
    async update({ linkId, account, eventKey, handedAt }: Sending, { proof, ...rest }: Changes): Promise<void> {
      await db
        .updateTable("sendings")
        .set({ ...rest, proof: proof && JSON.stringify(proof) })
        .where("link_id", "=", linkId)
        .where("account", "=", account)
        .where("subject", "=", eventKey)
        .where("handed_ms", "=", handedAt)
        .execute();
    },
  };
}
