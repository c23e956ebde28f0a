import type { Control, DoubtName, Effect } from "../../governance/effects/effect.ts";
import { ownName } from "../../governance/effects/naming.ts";
import type { GovernorProfile } from "../../governance/governor.ts";
import type { Address } from "../../governance/hex.ts";
import { controlsOf } from "../actions/changes.ts";
import type { Knowledge } from "../actions/knowledge.ts";
import type { Lookups } from "../actions/lookups.ts";
import { type Reading, withInner } from "../actions/read-calls.ts";

const MOST_LOOKED_UP = 24;

const newCodeIn = (controls: Control[]) =>
  controls.flatMap(({ kind, remote, accounts }) => (kind === "upgrade" && !remote ? accounts : []));

/** The contracts whose verified source would tell a member more: first those with calls that Gavel does not know. */
export function strangersOf(readings: Reading[], profile: GovernorProfile, familiar: Address[]): Address[] {
  const calls = readings.flatMap(withInner).filter(({ kind, call }) => kind !== "empty" && !call.remote);
  const isKnown = (reading: Reading) => reading.kind === "decoded" && reading.meaning !== null;
  const targets = (some: Reading[]) => some.map(({ call }) => call.target).sort();
  const controls = calls.flatMap((reading) => controlsOf(reading, profile));
  const others = [...newCodeIn(controls).sort(), ...controls.map(({ on }) => on).sort(), ...targets(calls)];
  const strange = others.filter((address) => !ownName(profile, address) && !familiar.includes(address));
  return [...new Set([...targets(calls.filter((each) => !isKnown(each))), ...strange])].slice(0, MOST_LOOKED_UP);
}

function doubtsOf(reading: Reading, hasCode: boolean | null): DoubtName[] {
  if (hasCode === false) return ["hollow"];
  if (reading.kind !== "decoded")
    return reading.kind === "empty" ? [] : [reading.kind === "malformed" ? "irregular" : reading.kind];
  const paysRefund = reading.meaning?.paysRefund?.(reading.args.values as never);
  return [...(reading.args.exact ? [] : (["irregular"] as const)), ...(paysRefund ? (["refund"] as const) : [])];
}

/** What keeps Gavel from saying all that these calls do. Each kind of doubt is one effect, however often it arises. */
export async function doubtsAbout(
  calls: Reading[],
  profile: GovernorProfile,
  { sources }: Knowledge,
  lookups: Lookups,
): Promise<Effect[]> {
  const each = calls.map(async (reading) => {
    const { target, remote } = reading.call;
    return doubtsOf(reading, reading.kind === "empty" || remote ? null : await lookups.hasCode(target));
  });
  const unnamed = [...sources]
    .flatMap(([address, { name }]) => (name || ownName(profile, address) ? [] : address))
    .sort();
  const [found, withCode] = await Promise.all([Promise.all(each), Promise.all(unnamed.map(lookups.hasCode))]);
  const targets = unnamed.filter((_, at) => withCode[at]);
  return [
    ...[...Map.groupBy(found.flat(), (doubt) => doubt)].map(
      ([doubt, { length }]): Effect => ({ kind: "doubt", doubt, calls: length, targets: [] }),
    ),
    ...(targets.length > 0 ? [{ kind: "doubt", doubt: "unverified", calls: 0, targets } as const] : []),
  ];
}
