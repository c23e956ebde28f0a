import type { Control, RuleChange } from "../../governance/effects/effect.ts";
import { ownName } from "../../governance/effects/naming.ts";
import type { GovernorProfile } from "../../governance/governor.ts";
import type { Address } from "../../governance/hex.ts";
import { ruleOf } from "../actions/changes.ts";
import type { Lookups } from "../actions/lookups.ts";
import type { Reading } from "../actions/read-calls.ts";
import type { Measured } from "./gauges.ts";

function keyOf(control: Control): string {
  const { kind, on, remote = false } = control;
  if (kind === "role") return [kind, on, remote, control.role, control.granted].join();
  if (kind === "office") return [kind, on, remote, control.office, control.granted].join();
  return [kind, on, remote, kind === "shape" && control.concern].join();
}

function merge(alike: [Control, ...Control[]], profile: GovernorProfile): Control {
  const isOwn = (account: Address) => Number(ownName(profile, account) !== null);
  const accounts = [...new Set(alike.flatMap((control) => control.accounts))].sort();
  const merged = { ...alike[0], accounts: accounts.sort((a, b) => isOwn(a) - isOwn(b)) };
  if (merged.kind === "shape") {
    const names = alike.flatMap((control) => (control.kind === "shape" ? control.names : []));
    return { ...merged, names: [...new Set(names)].sort() };
  }
  const [before] = alike.flatMap((control) => (control.kind === "office" && control.before) || []);
  return merged.kind === "office" && before ? { ...merged, before } : merged;
}

/** One effect for each power over each contract, however many calls, events and measurements tell of it. */
export function groupControls(found: Control[], profile: GovernorProfile, lookups: Lookups): Promise<Control[]> {
  const explained = new Set(
    found.flatMap(({ kind, on, accounts }) => (kind === "shape" ? [] : accounts.map((account) => on + account))),
  );
  const isEcho = (control: Control) =>
    control.kind === "shape" &&
    control.concern !== "rules" &&
    control.accounts.length > 0 &&
    control.accounts.every((account) => explained.has(control.on + account));
  const groups = Map.groupBy(
    found.filter((control) => !isEcho(control)),
    keyOf,
  );
  return Promise.all(
    [...groups.values()].map(async (alike) => {
      const control = merge(alike as [Control], profile);
      const isHollow = !control.remote && (await lookups.hasCode(control.on)) === false;
      return isHollow ? { ...control, hollow: true } : control;
    }),
  );
}

/** What was measured is the value that it ends with. A call that is only scheduled may set another later. */
export function ruleChanges(calls: Reading[], measured: Measured, profile: GovernorProfile, lookups: Lookups) {
  const asked = Map.groupBy(
    calls.flatMap((reading) => ruleOf(reading, profile) ?? []),
    ({ rule }) => rule,
  );
  return Promise.all(
    [...new Set([...asked.keys(), ...measured.rules.keys()])].map(async (rule): Promise<RuleChange> => {
      const values = asked.get(rule)?.map(({ to }) => to) ?? [];
      const change = measured.rules.get(rule);
      const to = change?.after ?? values.at(-1) ?? 0n;
      const rest = values.filter((value) => value !== to).sort((a, b) => (a < b ? -1 : 1));
      const others = [...new Set([...rest.slice(0, 1), ...rest.slice(-1)])];
      return { kind: "rule", rule, from: change?.before ?? (await lookups.rule(rule)), to, others };
    }),
  );
}
