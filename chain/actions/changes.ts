import type { Contracts } from "../../governance/daos/contracts.ts";
import type { Control, RuleChange } from "../../governance/effects/effect.ts";
import { ownName } from "../../governance/effects/naming.ts";
import { type Address, ZERO_ADDRESS } from "../../governance/hex.ts";
import type { Reading } from "./read-calls.ts";
import { ruleHomes } from "./rule-homes.ts";
import { concernOfName } from "./shapes.ts";

function addressesIn(value: unknown): Address[] {
  if (Array.isArray(value)) return value.flatMap(addressesIn);
  return typeof value === "string" && /^0x[\da-f]{40}$/.test(value) && value !== ZERO_ADDRESS ? [value] : [];
}

/** An old contract takes calldata that Gavel calls malformed, so there too the name decides. */
function byShape(reading: Reading, contracts: Contracts): Control[] {
  if (reading.kind === "empty" || (reading.kind === "decoded" && reading.meaning)) return [];
  const { target, remote, data } = reading.call;
  const name = "name" in reading ? reading.name : null;
  const concern = (name && concernOfName(name)) || (!remote && ownName(contracts, target) ? "rules" : null);
  const accounts = reading.kind === "decoded" ? addressesIn(reading.args.values) : [];
  return concern ? [{ kind: "shape", on: target, concern, names: [name ?? data.slice(0, 10)], accounts }] : [];
}

/** The changes of control and code that one call asks for, without those of the calls inside it. */
export function controlsOf(reading: Reading, contracts: Contracts): Control[] {
  const { call } = reading;
  const told = reading.kind === "decoded" ? (reading.meaning?.does?.(reading.args.values as never, call) ?? []) : [];
  const runs: Control[] = call.delegated ? [{ kind: "delegatecall", on: call.sender, accounts: [call.target] }] : [];
  const all = [...told, ...byShape(reading, contracts), ...runs];
  return call.remote ? all.map((control) => ({ ...control, remote: true })) : all;
}

/** The setting that a call changes. Another DAO's has another clock and token, and does not count. */
export function ruleOf(reading: Reading, contracts: Contracts): Pick<RuleChange, "rule" | "to"> | null {
  if (reading.kind !== "decoded" || !reading.meaning?.sets || reading.call.remote) return null;
  const rule = reading.meaning.sets;
  const [to] = reading.args.values as [bigint];
  return ruleHomes(contracts)[rule].address === reading.call.target ? { rule, to } : null;
}
