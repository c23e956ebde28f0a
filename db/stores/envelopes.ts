import type { Kysely, Selectable } from "kysely";
import type { Schema } from "../schema.ts";

/** No envelope is put off for longer, so a later one was set before the clock stepped back. */
const LONGEST_WAIT_MS = 3_600_000;

/** A signed message for Snapshot's sequencer, and what has come of it. */
export interface Envelope {
  /** A hash of the link and the account. Each has one envelope, so nothing is submitted twice. */
  key: string;
  daoId: number;
  /** Its digest, which becomes the id of the vote or proposal. */
  id: string;
  /** The very text to send, since the sequencer minds the order of its keys. */
  body: string;
  /** Gavel has found the signature good. A contract's takes a node, and is otherwise left to the sequencer. */
  isVerified: boolean;
  state: Schema["envelopes"]["state"];
  /** The sequencer's last word on it. */
  answer: string | null;
  tries: number;
  dueAt: number;
  signedAt: number;
}

function envelopeFrom({ dao_id, verified, due_ms, signed_at, ...row }: Selectable<Schema["envelopes"]>): Envelope {
  return { ...row, daoId: dao_id, isVerified: verified === 1, dueAt: due_ms, signedAt: signed_at };
}

export function envelopeStore(db: Kysely<Schema>) {
  return {
    async get(key: string): Promise<Envelope | undefined> {
      const row = await db.selectFrom("envelopes").selectAll().where("key", "=", key).executeTakeFirst();
      return row && envelopeFrom(row);
    },

    async put({ daoId, isVerified, dueAt, signedAt, ...rest }: Envelope): Promise<void> {
      const row = { ...rest, dao_id: daoId, verified: Number(isVerified), due_ms: dueAt, signed_at: signedAt };
      await db
        .insertInto("envelopes")
        .values(row)
        .onConflict((conflict) => conflict.column("key").doUpdateSet(row))
        .execute();
    },

    /** Records an attempt, unless the envelope has since been taken or replaced. */
    async settle({ key, id, state, answer, tries, dueAt }: Envelope): Promise<void> {
      await db
        .updateTable("envelopes")
        .set({ state, answer, tries, due_ms: dueAt })
        .where("key", "=", key)
        .where("id", "=", id)
        .where("state", "!=", "taken")
        .execute();
    },

    /** The verified come first. */
    async due(now: number, limit: number): Promise<Envelope[]> {
      const rows = await db
        .selectFrom("envelopes")
        .selectAll()
        .where("state", "=", "waiting")
        .where((eb) => eb("due_ms", "<=", now).or("due_ms", ">", now + LONGEST_WAIT_MS))
        .orderBy("verified", "desc")
        .orderBy("due_ms")
        .limit(limit)
        .execute();
      return rows.map(envelopeFrom);
    },

    /** A signer chooses the date, so one far ahead goes too. */
    async sweep(time: number, keptSeconds: number): Promise<void> {
      await db
        .deleteFrom("envelopes")
        .where((eb) => eb.not(eb.between("signed_at", time - keptSeconds, time + keptSeconds)))
        .execute();
    },
  };
}
