import { type Contracts, treasuryOf } from "../../governance/daos/contracts.ts";
import type { Control, Office, RuleName } from "../../governance/effects/effect.ts";
import { ownName } from "../../governance/effects/naming.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { encodeCall, toAddress, wordAt } from "../abi.ts";
import { succession, upgradeOf } from "../actions/meanings/control.ts";
import { type Reading, targetsOf, withInner } from "../actions/read-calls.ts";
import { ruleHomes } from "../actions/rule-homes.ts";
import type { Spend } from "../actions/spends.ts";
import { knownKind } from "../membership/kind.ts";
import type { Report } from "../simulate/rehearse.ts";
import type { Probe } from "../survey.ts";
import { addressesIn } from "../treasury/spending.ts";

/* What is measured before a proposal's first action and after its last. It needs no logs, and no call to be decoded. */

const MOST_TOKENS = 60;
const MOST_CONTRACTS = 12;

const OFFICE_GETTERS: [getter: string, office: Office | "code"][] = [
  ["owner()", "owner"],
  ["admin()", "admin"],
  ["implementation()", "code"],
];
const OWN_OFFICE_GETTERS: typeof OFFICE_GETTERS = [
  ...OFFICE_GETTERS,
  ["pendingAdmin()", "next-admin"],
  ["timelock()", "timelock"],
  ["token()", "token"],
  ["proposalGuardian()", "guardian"],
  ["minter()", "minter"],
];

type Gauged = { balance: Spend["asset"] } | { rule: RuleName } | { office: Office | "code" } | { supply: Address };

export type Gauge = Probe & Gauged & { word: number };

export interface Change {
  before: bigint;
  after: bigint;
}

export interface Measured {
  /** The treasury's. */
  balances: Map<Spend["asset"], Change>;
  /** Only those that changed. */
  rules: Map<RuleName, Change>;
  controls: Control[];
  /** Of the voting token. */
  supply: Change | null;
}

/** Where no code runs, only this can change. */
export function currencyGauge(contracts: Contracts): Gauge {
  return { target: treasuryOf(contracts), data: "0x", word: 0, balance: "native" };
}

/** The DAO's own come first, since the gas for them is limited. */
export function gaugesFor(profile: GovernorProfile, readings: Reading[], familiar: Address[]): Gauge[] {
  const treasury = treasuryOf(profile);
  const { token } = profile;
  const gauge = (target: Address, getter: string, gauged: Gauged, word = 0): Gauge => ({
    target,
    data: encodeCall(getter, "balance" in gauged ? [treasury] : []),
    word,
    ...gauged,
  });
  const offices = (contracts: Address[], getters: typeof OFFICE_GETTERS) =>
    contracts.flatMap((on) => getters.map(([getter, office]) => gauge(on, getter, { office })));
  const rules = Object.entries(ruleHomes(profile)).flatMap(([rule, { address, getters, word }]) =>
    // Some old tokens use up a probe's gas on each function that they lack.
    address && (address !== token?.address || knownKind(profile))
      ? getters.map((getter) => gauge(address, getter, { rule: rule as RuleName }, word))
      : [],
  );
  const local = readings.flatMap(withInner).filter(({ call }) => !call.remote);
  const named = [...targetsOf(readings), ...local.flatMap(({ call }) => addressesIn(call.data)).sort()];
  const others = [...new Set(named)].filter((address) => !ownName(profile, address));
  const tokens = [...new Set([token?.address ?? [], familiar.slice(0, MOST_TOKENS / 2), others].flat())];
  const own = [...new Set([treasury, profile.address, token?.address ?? []].flat())];

  return [
    currencyGauge(profile),
    ...rules,
    ...(token ? [gauge(token.address, "totalSupply()", { supply: token.address })] : []),
    ...offices(own, OWN_OFFICE_GETTERS),
    ...tokens.slice(0, MOST_TOKENS).map((asset) => gauge(asset, "balanceOf(address)", { balance: asset })),
    ...offices(others.slice(0, MOST_CONTRACTS), OFFICE_GETTERS),
  ];
}

function wordOf(answer: Hex | undefined, word: number): bigint | null {
  return answer && answer.length >= 2 + 64 * (word + 1) ? wordAt(answer, word) : null;
}

function successionOf(on: Address, office: Office | "code", { before, after }: Change): Control[] {
  const [was, will] = [toAddress(before), toAddress(after)];
  if (!was || !will || was === will) return [];
  return office === "code" ? [upgradeOf(on, will)] : succession(on, office, was, will);
}

export function readGauges(gauges: Gauge[], report: Report | null): Measured {
  const measured: Measured = { balances: new Map(), rules: new Map(), controls: [], supply: null };
  for (const [at, gauge] of gauges.entries()) {
    const [before, after] = [wordOf(report?.before[at], gauge.word), wordOf(report?.after[at], gauge.word)];
    if (before === null || after === null) continue;
    const change = { before, after };
    if ("balance" in gauge) measured.balances.set(gauge.balance, change);
    else if ("office" in gauge) measured.controls.push(...successionOf(gauge.target, gauge.office, change));
    else if ("supply" in gauge) measured.supply = change;
    else if (before !== after) measured.rules.set(gauge.rule, change);
  }
  return measured;
}
