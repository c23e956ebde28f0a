import type { Contracts } from "../../governance/daos/contracts.ts";
import { type Control, hasOneHolder } from "../../governance/effects/effect.ts";
import { ownName } from "../../governance/effects/naming.ts";
import type { Address } from "../../governance/hex.ts";
import type { Lookups } from "../actions/lookups.ts";

const isGrant = (control: Control) => control.kind === "role" && control.granted;

function keyOf(control: Control): string {
  const { kind, on, remote = false } = control;
  if (kind === "role") return [kind, on, remote, control.role, control.granted].join();
  if (kind === "office") return [kind, on, remote, control.office, control.granted].join();
  return [kind, on, remote, kind === "shape" && control.concern].join();
}

/** `alike` ends with what was seen last. The first account is the one who matters most when all has run. */
function merge(alike: [Control, ...Control[]], dismissed: Set<string>, contracts: Contracts): Control {
  const [first] = alike;
  const named = alike.flatMap((control) => control.accounts);
  const isMinor = (account: Address) =>
    Number(ownName(contracts, account) !== null || (isGrant(first) && dismissed.has(keyOf(first) + account)));
  const sorted = named.toSorted().sort((a, b) => isMinor(a) - isMinor(b));
  const merged = { ...first, accounts: [...new Set([...(hasOneHolder(first) ? named.slice(-1) : []), ...sorted])] };
  if (merged.kind === "shape") {
    const names = alike.flatMap((control) => (control.kind === "shape" ? control.names : []));
    return { ...merged, names: [...new Set(names)].sort() };
  }
  const [before] = alike.flatMap((control) => (control.kind === "office" && control.before) || []);
  return merged.kind === "office" && before ? { ...merged, before } : merged;
}

/** One effect for each power over each contract, however many calls, events and measurements tell of it. */
export function groupControls(
  { asked, seen }: Record<"asked" | "seen", Control[]>,
  contracts: Contracts,
  lookups: Lookups,
): Promise<Control[]> {
  const found = [...asked, ...seen];
  const dismissed = new Set<string>();
  for (const control of found) {
    if (control.kind !== "role") continue;
    const grant = keyOf({ ...control, granted: true }) + control.accounts;
    if (control.granted) dismissed.delete(grant);
    else dismissed.add(grant);
  }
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
      const control = merge(alike as [Control], dismissed, contracts);
      const isHollow = !control.remote && (await lookups.hasCode(control.on)) === false;
      return isHollow ? { ...control, hollow: true } : control;
    }),
  );
}
