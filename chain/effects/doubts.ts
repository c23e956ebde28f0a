import type { Contracts } from "../../governance/daos/contracts.ts";
import type { Control, DoubtName, Effect } from "../../governance/effects/effect.ts";
import { ownName } from "../../governance/effects/naming.ts";
import type { Address } from "../../governance/hex.ts";
import { controlsOf } from "../actions/changes.ts";
import type { Knowledge } from "../actions/knowledge.ts";
import type { Lookups } from "../actions/lookups.ts";
import { type Reading, targetsOf, withInner } from "../actions/read-calls.ts";

const MOST_LOOKED_UP = 24;

const newCodeIn = (controls: Control[]) =>
  controls.flatMap(({ kind, remote, accounts }) => (kind === "upgrade" && !remote ? accounts : []));

/**
 * The contracts whose verified source would tell a member more: new code first, then those with calls that Gavel does
 * not know. Those past the limit go `unchecked`.
 */
export function strangersOf(readings: Reading[], contracts: Contracts, familiar: Address[]) {
  const calls = readings.flatMap(withInner).filter(({ kind, call }) => kind !== "empty" && !call.remote);
  const isKnown = (reading: Reading) => reading.kind === "decoded" && reading.meaning !== null;
  const strange = (some: Address[]) =>
    some.filter((address) => !ownName(contracts, address) && !familiar.includes(address));
  const controls = calls.flatMap((reading) => controlsOf(reading, contracts));
  const all = new Set([
    ...strange(newCodeIn(controls).sort()),
    ...targetsOf(calls.filter((each) => !isKnown(each))),
    ...strange([...controls.map(({ on }) => on).sort(), ...targetsOf(readings)]),
  ]);
  return { strangers: [...all].slice(0, MOST_LOOKED_UP), unchecked: [...all].slice(MOST_LOOKED_UP) };
}

async function doubtsOf(reading: Reading, lookups: Lookups): Promise<DoubtName[]> {
  const { call } = reading;
  const hasCode = reading.kind === "empty" || call.remote ? null : await lookups.hasCode(call.target);
  if (hasCode === false) return ["hollow"];
  if (reading.kind !== "decoded")
    return reading.kind === "empty" ? [] : [reading.kind === "malformed" ? "irregular" : reading.kind];
  if (reading.meaning?.isCode && !(await lookups.runsCodeFor(reading.meaning, call))) return ["unknown"];
  if (reading.meaning?.isOpaque?.(reading.args.values as never, call)) return ["unknown"];
  const paysRefund = reading.meaning?.paysRefund?.(reading.args.values as never);
  return [...(reading.args.exact ? [] : (["irregular"] as const)), ...(paysRefund ? (["refund"] as const) : [])];
}

/** What keeps Gavel from saying all that these calls do. Each kind of doubt is one effect, however often it arises. */
export async function doubtsAbout(
  calls: Reading[],
  contracts: Contracts,
  { verified, unchecked = [] }: Knowledge,
  lookups: Lookups,
): Promise<Effect[]> {
  const each = calls.map((reading) => doubtsOf(reading, lookups));
  const recognised = await Promise.all(
    calls.map(async (reading) =>
      reading.kind === "decoded" && reading.meaning && (await lookups.runsCodeFor(reading.meaning, reading.call))
        ? reading.call.target
        : null,
    ),
  );
  const unnamed = [...verified]
    .flatMap(([address, { name }]) =>
      name || ownName(contracts, address) || recognised.includes(address) ? [] : address,
    )
    .sort();
  const about = async (doubt: DoubtName, addresses: Address[]): Promise<Effect[]> => {
    const withCode = await Promise.all(addresses.map(lookups.hasCode));
    const targets = addresses.filter((_, at) => withCode[at]);
    return targets.length > 0 ? [{ kind: "doubt", doubt, calls: 0, targets }] : [];
  };
  const [found, ...unvouched] = await Promise.all([
    Promise.all(each),
    about("unverified", unnamed),
    about("unchecked", unchecked),
  ]);
  const counted = [...Map.groupBy(found.flat(), (doubt) => doubt)];
  return [
    ...counted.map(([doubt, { length }]): Effect => ({ kind: "doubt", doubt, calls: length, targets: [] })),
    ...unvouched.flat(),
  ];
}
