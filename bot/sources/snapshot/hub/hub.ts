import { z } from "zod";
import { PURPOSES } from "../../../../chain/purpose.ts";
import { readBody } from "../../../../chain/read-body.ts";
import { Unavailable } from "../../../../governance/refusal.ts";
import type { Context } from "../../../runtime/context.ts";
import { type Field, requestOf } from "./fields.ts";
import { createGate, type Lane } from "./gate.ts";

export const MAIN_HUB = "https://hub.snapshot.org/graphql";
export const MAIN_SEQUENCER = "https://seq.snapshot.org";

export const KEYLESS_PER_MINUTE = 100;
/** A key has only a limit for the month, of two million. */
const KEYED_PER_MINUTE = 1000;
const TIMEOUT_MS = 20_000;

/** The hub holds a request for scores until a minute after the close. */
const SCORES_TIMEOUT_MS = 90_000;
const MOST_BYTES = 32 * 2 ** 20;

export interface SnapshotOptions {
  hubUrl: string;
  sequencerUrl: string;
  apiKey: string | undefined;
  /** For a stand-in that has other limits. No setting leads here. */
  pace?: { pollMs: number; perMinute: number } | undefined;
}

/** Who asks, and how long they wait for their turn. */
export interface Asker {
  lane: Lane;
  patienceMs: number;
}

export const LIVE: Asker = { lane: "live", patienceMs: 60_000 };
export const BACKGROUND: Asker = { lane: "background", patienceMs: 120_000 };
export const askerOf = ({ purpose = "member" }: Pick<Context, "purpose">): Asker =>
  PURPOSES[purpose] === "first" ? { lane: "member", patienceMs: 30_000 } : { lane: "background", patienceMs: 10_000 };

const TROUBLES = {
  busy: "Gavel is asking Snapshot as often as it allows. Try again in a minute.",
  silent: "Snapshot is not answering just now. Try again in a minute.",
  failed: "Snapshot could not answer that just now. Try again in a minute.",
  key: "Snapshot refuses Gavel's API key. Ask whoever runs Gavel to check SNAPSHOT_API_KEY.",
};

/** The same for the operator. */
export const TROUBLE_WORDS: Record<HubTrouble["trouble"], string> = {
  busy: "Snapshot's hub is throttling Gavel. If this lasts, set SNAPSHOT_API_KEY.",
  silent: "Snapshot's hub is not answering. If this lasts, check SNAPSHOT_HUB_URL.",
  failed: "Snapshot's hub answers with errors. Wait for them to pass.",
  key: "Snapshot's hub refuses the API key. Check SNAPSHOT_API_KEY, or leave it out.",
};

/** The hub gave no answer.  */
export class HubTrouble extends Unavailable {
  readonly trouble: keyof typeof TROUBLES;

  constructor(trouble: keyof typeof TROUBLES) {
    super(TROUBLES[trouble]);
    this.trouble = trouble;
  }
}

/** Whether what was asked may be why there is no answer: an error, a time-out, or too much to read. */
export const mayBeItsFault = (error: unknown) =>
  error instanceof HubTrouble && ["failed", "silent"].includes(error.trouble);

type Answers<Fields extends readonly Field<unknown>[]> = {
  -readonly [At in keyof Fields]: Fields[At] extends Field<infer Value> ? Value : never;
};

const reply = z.object({ data: z.record(z.string(), z.unknown()).nullish(), errors: z.array(z.unknown()).optional() });

/** A reply's JSON, or `undefined` if it has none. */
export async function jsonOf(response: Response): Promise<unknown> {
  try {
    return JSON.parse((await readBody(response, MOST_BYTES))?.toString() ?? "");
  } catch {
    return undefined;
  }
}

export type Hub = ReturnType<typeof openHub>;

/** The way to Snapshot's hub. Every request waits for its turn under the hub's limit. */
export function openHub(
  { now, uptime }: Pick<Context, "now" | "uptime">,
  options: SnapshotOptions,
  closing: AbortSignal,
) {
  const { hubUrl, sequencerUrl, apiKey, pace } = options;
  const gate = createGate(uptime, pace?.perMinute ?? (apiKey ? KEYED_PER_MINUTE : KEYLESS_PER_MINUTE), closing);
  let heard: { time: number; at: number } | null = null;

  async function enter({ lane, patienceMs }: Asker): Promise<void> {
    if (!(await gate.enter(lane, patienceMs))) throw new HubTrouble("busy");
  }

  async function call(url: string | URL, timeoutMs: number, init: RequestInit = {}): Promise<Response> {
    const signal = AbortSignal.any([closing, AbortSignal.timeout(timeoutMs)]);
    const response = await fetch(url, { ...init, redirect: "manual", signal }).catch(() => {
      throw new HubTrouble("silent");
    });
    if (response.status !== 429 && response.status !== 401) return response;
    await response.body?.cancel();
    if (response.status === 429) gate.pause(response.headers.get("retry-after"));
    throw new HubTrouble(response.status === 429 ? "busy" : apiKey ? "key" : "silent");
  }

  /** For one who has had their turn. */
  async function send<const Fields extends readonly Field<unknown>[]>(fields: Fields): Promise<Answers<Fields>> {
    const response = await call(hubUrl, TIMEOUT_MS, {
      method: "POST",
      headers: { "content-type": "application/json", ...(apiKey && { "x-api-key": apiKey }) },
      body: JSON.stringify(requestOf(fields)),
    });
    const { data, errors } = reply.safeParse(await jsonOf(response)).data ?? {};
    if (errors?.length) throw new HubTrouble("failed");
    if (!data || !response.ok) throw new HubTrouble("silent");
    const time = Date.parse(response.headers.get("date") ?? "");
    if (!Number.isNaN(time)) heard = { time, at: uptime() };

    return fields.map(({ shape }, at) => {
      const parsed = shape.safeParse(data[`f${at}`]);
      if (!parsed.success) throw new HubTrouble("failed");
      return parsed.data;
    }) as Answers<Fields>;
  }

  return {
    enter,
    send,

    /** Asks for up to five fields in one request. */
    ask: <const Fields extends readonly Field<unknown>[]>(asker: Asker, ...fields: Fields) =>
      enter(asker).then(() => send(fields)),

    /** The hub's own clock, in Unix seconds. It refuses a message that is dated by another. */
    time: () => Math.floor((heard ? heard.time + uptime() - heard.at : now()) / 1000),

    /** Where the proposals of this hub are shown. */
    site: new URL(hubUrl).host.startsWith("testnet.")
      ? "https://testnet.snapshot.box/#/s-tn:"
      : "https://snapshot.box/#/s:",

    /** Has a closed proposal counted for good, as the site does. Nothing else ever would. */
    async askForScores(asker: Asker, id: string): Promise<void> {
      await enter(asker);
      const path = `scores/${encodeURIComponent(id)}`;
      const response = await call(new URL(`api/${path}`, hubUrl), SCORES_TIMEOUT_MS);
      await response.body?.cancel();
      // It leads to the sequencer. Hosts come from the operator alone, so theirs is asked wherever it points.
      if (response.status >= 300 && response.status < 400) {
        await (await call(`${sequencerUrl}/${path}`, SCORES_TIMEOUT_MS)).body?.cancel();
      }
    },
  };
}
