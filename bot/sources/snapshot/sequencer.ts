import { z } from "zod";
import { verifySignature } from "../../../chain/sign-in/verify-signature.ts";
import type { Envelope } from "../../../db/stores/envelopes.ts";
import { backOff } from "../../../governance/back-off.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Address, Hex } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { cut, oneLine } from "../../../governance/text/cut.ts";
import type { Context } from "../../runtime/context.ts";
import { hashOf } from "../../runtime/hash.ts";
import { createKeyedPool } from "../../runtime/keyed-pool.ts";
import { startSoleLoop } from "../../runtime/loop.ts";
import type { Offer, Signable } from "../source.ts";
import { readPlace } from "./follow/place.ts";
import { createGate } from "./hub/gate.ts";
import type { SnapshotOptions } from "./hub/hub.ts";
import { HubTrouble, jsonOf, KEYLESS_PER_MINUTE } from "./hub/hub.ts";
import { envelopeOf } from "./messages.ts";
import { isPassing, refusalWords } from "./refusals.ts";

const TIMEOUT_MS = 30_000;
const LOOK_EVERY_MS = 1000;
const SWEEP_EVERY_MS = 3_600_000;

/** The sequencer takes a message for six days. */
const KEPT_SECONDS = 7 * 86_400;
const UNSIGNED = "signature validation failed";
const AWAITS_OWNERS =
  "Waiting for the wallet's owners to approve it. Gavel passes it on to Snapshot within minutes of that, so you can leave this page.";
const AWAITS_SNAPSHOT = "Snapshot has not taken it yet. Gavel keeps trying, so you can leave this page.";

const refusal = z.object({ error: z.string(), error_description: z.string() });

/** A Safe that approves on its chain gives no signature. What is sent becomes valid once its owners have. */
const awaitsOwners = ({ body }: Envelope) => JSON.parse(body).sig === "0x";

export const envelopeKey = ({ linkId, account }: Pick<Offer, "linkId" | "account">) => hashOf([linkId, account]);

export type Sequencer = ReturnType<typeof startSequencer>;

/** Takes signed messages to Snapshot. Each is stored first, and tried until it is taken or refused for good. */
export function startSequencer(own: Context, { sequencerUrl, pace }: SnapshotOptions, closing: AbortSignal) {
  const { db, now, uptime } = own;
  const gate = createGate(uptime, pace?.perMinute ?? KEYLESS_PER_MINUTE, closing);
  const inTurn = createKeyedPool<string, Envelope>();

  /** `null` where it was taken, and otherwise the sequencer's reason. An empty one is no answer. */
  async function post(body: string): Promise<string | null> {
    const signal = AbortSignal.any([closing, AbortSignal.timeout(TIMEOUT_MS)]);
    const headers = { "content-type": "application/json" };
    const response = await fetch(sequencerUrl, { method: "POST", headers, body, redirect: "error", signal }).catch(
      () => null,
    );
    if (!response) return "";
    const json = await jsonOf(response);
    if (response.status === 429) gate.pause(response.headers.get("retry-after"));
    if (response.ok) return z.object({ id: z.string() }).safeParse(json).success ? null : "";
    const isRefusal = [400, 401, 403, 413].includes(response.status);
    const said = isRefusal ? (refusal.safeParse(json).data?.error_description ?? "") : "";
    return said === "duplicate message" ? null : said;
  }

  async function attempt(envelope: Envelope): Promise<Envelope> {
    const { isVerified, tries } = envelope;
    // Anyone can hand in what only claims to be signed, so that must not use up the others' turns.
    if (!gate.tryEnter(isVerified ? "member" : "background")) return envelope;
    const answer = await post(envelope.body);
    // The sequencer says the same where its own node failed it.
    const mayPass = answer === UNSIGNED && (awaitsOwners(envelope) || tries < (isVerified ? 8 : 2));
    const state = answer === null ? "taken" : answer === "" || mayPass || isPassing(answer) ? "waiting" : "refused";
    const dueAt = now() + backOff(tries, 2000, awaitsOwners(envelope) ? 180_000 : 60_000);
    const tried = { ...envelope, state, answer: answer && cut(oneLine(answer), 200), tries: tries + 1, dueAt } as const;
    await db.envelopes.settle(tried);
    return tried;
  }

  /** One that is voted on no longer would wait for its owners until the sequencer finds it too old. */
  async function retry(listed: Envelope): Promise<Envelope> {
    const envelope = await db.envelopes.get(listed.key);
    if (envelope?.state !== "waiting") return listed;
    const { proposal: ref, choice } = JSON.parse(envelope.body).data.message;
    const proposal = choice === undefined ? undefined : await db.records.proposal(envelope.daoId, ref);
    if (!proposal || proposal.status.state === "active" || !awaitsOwners(envelope)) return attempt(envelope);
    await db.envelopes.settle({ ...envelope, state: "refused", answer: "not in voting window" });
    return listed;
  }

  const loops = [
    startSoleLoop(own, "send signed messages to Snapshot", LOOK_EVERY_MS, async () => {
      const due = await db.envelopes.due(now(), 5);
      await Promise.all(due.map((envelope) => inTurn.run(envelope.key, () => retry(envelope))));
    }),
    startSoleLoop(own, "delete old signed messages", SWEEP_EVERY_MS, async () => {
      const place = await readPlace(db);
      if (place) await db.envelopes.sweep(place.time, KEPT_SECONDS);
    }),
  ];

  async function admit(
    context: Context,
    dao: Dao,
    offer: Offer,
    signed: { id: Hex; body: string },
    signature: Hex,
    check: () => Promise<unknown>,
  ) {
    const given = { account: offer.account, digest: signed.id, signature };
    const chain = context.chains.get(dao.chainId);
    // With no node, or one that is down, it is not known.
    const verdict = await verifySignature({ ...given, ...(chain && { chain }) }).then(
      (isGood) => isGood || (chain ? false : null),
      () => null,
    );
    if (verdict === false && signature !== "0x") throw new Refusal(refusalWords(UNSIGNED));
    const isVerified = verdict === true;
    await check().catch((error: unknown) => {
      // A member who has signed does not lose that to a hub that is down.
      if (!isVerified || !(error instanceof HubTrouble)) throw error;
    });
    const unsent = { state: "waiting", answer: null, tries: 0, dueAt: now() + 2000 } as const;
    const envelope = { ...signed, ...unsent, key: envelopeKey(offer), daoId: dao.id, isVerified, signedAt: offer.at };
    await db.envelopes.put(envelope);
    return attempt(envelope);
  }

  return {
    /** `check` refuses an account that would fail anyway. Keys cost nothing, and the sequencer's turns are few. */
    signable: (
      context: Context,
      dao: Dao,
      typedData: Signable["typedData"],
      check: (account: Address) => Promise<unknown>,
    ): Signable => ({
      typedData,

      async submit(offer, signature) {
        const signed = envelopeOf(typedData(offer), signature);
        const envelope = await inTurn.enqueue(envelopeKey(offer), async () => {
          const known = await db.envelopes.get(envelopeKey(offer));
          // One that was sent may have arrived though its answer was lost, so it is not replaced meanwhile.
          const stands =
            known?.body === signed.body ||
            known?.state === "taken" ||
            (known?.state === "waiting" && !awaitsOwners(known));
          return known && stands ? known : admit(context, dao, offer, signed, signature, () => check(offer.account));
        });
        if (envelope.state === "refused") throw new Refusal(refusalWords(envelope.answer ?? ""));
        return envelope.state === "taken" ? null : awaitsOwners(envelope) ? AWAITS_OWNERS : AWAITS_SNAPSHOT;
      },
    }),

    async stop(): Promise<void> {
      await Promise.all(loops.map((loop) => loop.stop()));
      await inTurn.idle();
    },
  };
}
