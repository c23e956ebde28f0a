import type { Contracts } from "../../governance/daos/contracts.ts";
import type { RuleChange, RuleName, Scale } from "../../governance/effects/effect.ts";
import { phrasingFor } from "../../governance/effects/naming.ts";
import { cautionOf } from "../../governance/effects/rules.ts";
import { ruleOf } from "../actions/changes.ts";
import type { Lookups } from "../actions/lookups.ts";
import type { Reading } from "../actions/read-calls.ts";
import type { Measured } from "./gauges.ts";

/** The settings that change, and what gives their values a meaning. */
export async function ruleChanges(
  calls: Reading[],
  measured: Measured,
  contracts: Contracts,
  lookups: Lookups,
): Promise<{ changes: RuleChange[]; scale: Scale | null }> {
  const asked = Map.groupBy(
    calls.flatMap((reading) => ruleOf(reading, contracts) ?? []),
    ({ rule }) => rule,
  );
  const rules = [...new Set([...asked.keys(), ...measured.rules.keys()])];
  if (rules.length === 0) return { changes: [], scale: null };

  /** What was measured is the value that it ends with. A call that is only scheduled may set another later. */
  async function changeOf(rule: RuleName): Promise<RuleChange> {
    const values = asked.get(rule)?.map(({ to }) => to) ?? [];
    const change = measured.rules.get(rule);
    const to = change?.after ?? values.at(-1) ?? 0n;
    const rest = values.filter((value) => value !== to).sort((a, b) => (a < b ? -1 : 1));
    const others = [...new Set([...rest.slice(0, 1), ...rest.slice(-1)])];
    return { kind: "rule", rule, from: change?.before ?? (await lookups.rule(rule)), to, others };
  }

  const [today, changes] = await Promise.all([lookups.scale(), Promise.all(rules.map(changeOf))]);
  const after = (price: bigint, at: number) =>
    changes.find(({ rule }) => rule === (at === 0 ? "presalePrice" : "publicPrice"))?.to ?? price;
  const scale = { ...today, salePrices: today.salePrices?.map(after) ?? null };
  const terms = { ...scale, ...phrasingFor(contracts, lookups.names) };
  return {
    scale,
    changes: changes.map((change) => (cautionOf(change, terms) ? { ...change, isGrave: true } : change)),
  };
}
