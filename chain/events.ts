import { id } from "ethers";
import type { GovernorEvent } from "../governance/governor/proposal.ts";
import type { Hex } from "../governance/hex.ts";
import type { Log } from "./chain.ts";
import type { Decoder } from "./dialects/decoders.ts";
import type { Dialect } from "./dialects/dialect.ts";
import { DIALECTS } from "./dialects/dialects.ts";
import { UPGRADE_TOPICS } from "./proxy-code.ts";

const DECODERS = decodersByTopic(Object.values(DIALECTS));

/** The first topic of every event that `decodeGovernorEvent` reads, in any dialect. */
export const GOVERNOR_TOPICS: Hex[] = [...DECODERS.keys()];

/** Those of the events with which a governor tells of a change to its own rules or code. */
export const RULE_TOPICS: Hex[] = [
  ...new Set([...Object.values(DIALECTS).flatMap(({ ruleEvents }) => ruleEvents.map(id)), ...UPGRADE_TOPICS]),
];

/**
 * `null` for any other log, and for a malformed one. It never throws, because anyone can emit these topics.
 * A proposal whose content is malformed or too large has `UNREADABLE_ACTIONS`: it can be voted on, so it must be shown.
 */
export function decodeGovernorEvent(log: Log): GovernorEvent | null {
  try {
    return DECODERS.get(log.topics[0] ?? "")?.(log) ?? null;
  } catch {
    return null;
  }
}

/**
 * A log is read by its topic alone, because an upgraded proxy's history mixes dialects. So dialects that share an event
 * must share its decoder, or the one listed last would change how the others are read.
 */
export function decodersByTopic(dialects: Pick<Dialect, "events">[]): Map<Hex, Decoder> {
  const decoders = new Map<Hex, Decoder>();
  for (const [signature, decoder] of dialects.flatMap(({ events }) => Object.entries(events))) {
    const topic = id(signature);
    if ((decoders.get(topic) ?? decoder) !== decoder) throw new Error(`Two dialects read ${signature} differently.`);
    decoders.set(topic, decoder);
  }
  return decoders;
}
