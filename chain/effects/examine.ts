import { type Contracts, treasuryOf } from "../../governance/daos/contracts.ts";
import type { Analysis, StoredAction } from "../../governance/effects/analysis.ts";
import { type Effect, type Effects, type HowRead, isFlow } from "../../governance/effects/effect.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import { rankEffects } from "../../governance/effects/rank.ts";
import { NO_RECORD, type PastRecord, weighAgainst } from "../../governance/effects/record.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address } from "../../governance/hex.ts";
import { type Action, isUnreadable } from "../../governance/proposals/proposal.ts";
import { bridgedIn } from "../actions/bridges.ts";

import { controlsOf, ruleOf } from "../actions/changes.ts";
import { type Knowledge, NO_KNOWLEDGE } from "../actions/knowledge.ts";
import { createLookups } from "../actions/lookups.ts";
import { type Reading, readCalls, targetsOf, withInner } from "../actions/read-calls.ts";
import { movementsOf } from "../actions/spends.ts";
import { summariseActions } from "../actions/summarise.ts";
import type { Chain } from "../chain.ts";
import { tryOut } from "../simulate/simulate.ts";
import { groupControls } from "./controls.ts";
import { doubtsAbout } from "./doubts.ts";
import { flowsOf } from "./flows.ts";
import { controlsInLogs, movementsInLogs } from "./from-logs.ts";
import { currencyGauge, gaugesFor, readGauges } from "./gauges.ts";
import { ruleChanges } from "./rule-changes.ts";
import { isCredible } from "./sums.ts";

/** Past this many, the least are not kept. Each action's own sentence always is. */
const MOST_EFFECTS = 500;

const UNREADABLE: StoredAction = {
  text: phrase("unreadableRecord"),
  decoded: false,
  warnings: [phrase("couldDoAnything")],
  addresses: [],
};

export interface Occasion {
  /** The time, in Unix seconds. `null` for a proposal that is over, which is not simulated. */
  at: number | null;
  knowledge?: Knowledge;
  record?: PastRecord;
}

/** Whether the other effects leave nothing of a call unsaid. `told` has the assets that are in a flow. */
function isTold(reading: Reading, contracts: Contracts, told: Set<string>, targets: Set<Address>): boolean {
  const movements = movementsOf(reading);
  const isCounted = movements.every((movement) => isCredible(movement, contracts, targets) && told.has(movement.asset));
  if (reading.kind === "empty") return movements.length > 0 && isCounted;
  if (reading.kind !== "decoded" || !reading.meaning || reading.meaning.saysMore || !isCounted) return false;
  const { does, passes } = reading.meaning;
  const movesTokens = movements.some(({ asset, amount }) => asset !== "native" && amount > 0n);
  return Boolean(does || movesTokens || ruleOf(reading, contracts) || (passes && reading.inner.length > 0));
}

function howRead(reading: Reading): HowRead {
  if (reading.kind === "decoded") return reading.meaning ? "known" : "named";
  return reading.kind === "empty" ? "empty" : "unknown";
}

function nftsIn(calls: Reading[], effects: Effect[]): string[] {
  const bought = calls.flatMap((each) =>
    each.kind === "decoded" && !each.call.remote ? (each.meaning?.buys?.(each.args.values as never) ?? []) : [],
  );
  const moved = effects
    .filter(isFlow)
    .filter(({ kind, asset }) => (kind === "inflow" || kind === "outflow") && asset.standard === "erc721")
    .flatMap(({ asset, tokenIds }) => tokenIds.map((tokenId) => ({ asset: asset.address, tokenId })));
  return [...new Set([...bought, ...moved].map(({ asset, tokenId }) => `${asset} ${tokenId}`))];
}

/**
 * All that a proposal does: from its calldata and a simulation, and never from its description. If the node does not
 * answer a lookup, this throws `RpcUnavailable` rather than say less.
 */
export async function examine(
  chain: Chain,
  profile: GovernorProfile,
  actions: Action[],
  { at, knowledge = NO_KNOWLEDGE, record = NO_RECORD }: Occasion,
): Promise<Analysis & { effects: Effects }> {
  const unreadable = isUnreadable(actions);
  const readings = unreadable ? [] : readCalls(actions, profile, knowledge);
  const calls = readings.flatMap(withInner);
  const targets = new Set(targetsOf(readings));
  const present = createLookups(chain, profile, [...targets], knowledge);
  // What a setting is today says nothing of what it was when an old proposal changed it.
  const lookups = at === null ? { ...present, rule: async () => null } : present;
  const [summaries, withCode] = await Promise.all([
    summariseActions(readings, profile, lookups),
    Promise.all(
      readings.map(({ kind, call }) => (at === null && kind === "empty" ? null : lookups.hasCode(call.target))),
    ),
  ]);
  const runsCode = at !== null && withCode.some((hasCode) => hasCode !== false);
  const gauges = runsCode ? gaugesFor(profile, readings, knowledge.familiar) : [currencyGauge(profile)];
  const { simulation = null, report = null } = at === null ? {} : await tryOut(chain, profile, actions, gauges);

  const measured = readGauges(gauges, report);
  const logs = report?.logs ?? null;
  const evidence = {
    asked: calls.flatMap(movementsOf),
    direct: readings.flatMap(movementsOf),
    logged: logs && movementsInLogs(logs),
    measured,
    targets,
    isWhole: report?.outcome === "succeeded",
  };
  const controls = {
    asked: calls.flatMap((reading) => controlsOf(reading, profile)),
    seen: [...controlsInLogs(logs ?? [], treasuryOf(profile)), ...measured.controls],
  };
  const [flows, rules, ...others] = await Promise.all([
    flowsOf(evidence, profile, lookups),
    ruleChanges(calls, measured, profile, lookups),
    groupControls(controls, profile, lookups),
    doubtsAbout(calls, profile, knowledge, lookups),
  ]);

  const found: Effect[] = [...flows, ...rules.changes, ...others.flat()];
  if (unreadable) found.push({ kind: "doubt", doubt: "unreadable", calls: 0, targets: [] });
  const nfts = nftsIn(calls, found);
  const list = await weighAgainst(record, { effects: found, nfts }, profile, lookups.asset);
  const told = new Set(flows.map(({ asset }) => asset.address ?? "native"));
  const untold = readings.flatMap((reading, action): Effect[] =>
    (reading.kind !== "empty" && withCode[action] === false) ||
    withInner(reading).every((each) => isTold(each, profile, told, targets))
      ? []
      : [{ kind: "call", action, read: howRead(reading) }],
  );
  const concerned = new Set([
    ...targets,
    ...flows.map(({ asset }) => asset.address),
    ...nfts.map((nft) => nft.split(" ")[0]),
  ]);
  const names = { ...lookups.names, familiar: knowledge.familiar.filter((token) => concerned.has(token)) };

  const bridged = bridgedIn(readings);
  return {
    actions: unreadable ? [UNREADABLE] : summaries,
    ...(bridged && { bridged }),
    simulation,
    effects: {
      basis: logs ? "logs" : measured.balances.size > 0 ? "balances" : "calldata",
      at,
      list: [...rankEffects(list, profile, names).slice(0, MOST_EFFECTS), ...rankEffects(untold, profile, names)],
      names,
      scale: rules.scale,
      nfts,
    },
  };
}
