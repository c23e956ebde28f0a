import type { Contracts } from "../../governance/daos/contracts.ts";
import { treasuryOf } from "../../governance/daos/contracts.ts";
import type { Control } from "../../governance/effects/effect.ts";
import { RULES } from "../../governance/effects/rules.ts";
import { type Address, checksummed, shortAddress } from "../../governance/hex.ts";
import type { ActionSummary } from "../../governance/signing/signing.ts";
import { controlsOf, ruleOf } from "./changes.ts";
import type { Lookups } from "./lookups.ts";
import type { PlannedCall } from "./meaning.ts";
import { type Reading, withInner } from "./read-calls.ts";
import { sentence } from "./sentence.ts";
import { type SpendingWarning, spendingWarnings } from "./spending-warnings.ts";
import { type Words, wordsFor } from "./words.ts";

const MAX_SPENDING_WARNINGS = 5;
const OWNERSHIP = "Changes ownership";
const UPGRADES = "Upgrades a contract";

/** Each action in words, from its calldata and never from the description. */
export async function summariseActions(
  readings: Reading[],
  contracts: Contracts,
  lookups: Lookups,
): Promise<ActionSummary[]> {
  const spending = spendingWarnings(readings, treasuryOf(contracts), lookups);
  const ofAction = async (at: number) => (await spending).filter(({ actions }) => actions.has(at));
  return Promise.all(readings.map((reading, at) => summarise(reading, ofAction(at), contracts, lookups)));
}

async function summarise(
  action: Reading,
  judged: Promise<SpendingWarning[]>,
  contracts: Contracts,
  lookups: Lookups,
): Promise<ActionSummary> {
  const mentioned = new Set<Address>();
  const wordsOf = (call: PlannedCall) => wordsFor(call, contracts, lookups, mentioned);
  const calls = withInner(action);
  const [text, spending, ...found] = await Promise.all([
    sentence(action, wordsOf),
    judged,
    ...calls.map((reading) => warningsOf(reading, wordsOf(reading.call), lookups)),
  ]);

  const warnings = new Set(found.flat());
  for (const { asset, about } of spending.slice(0, MAX_SPENDING_WARNINGS)) {
    warnings.add(about(asset === "native" ? lookups.names.currency : await wordsOf(action.call).token(asset)));
  }
  if (spending.length > MAX_SPENDING_WARNINGS) warnings.add("Draws on still more of the treasury's holdings");

  const shown = [text, ...warnings].join(" ");
  const isShown = (address: Address) => shown.includes(checksummed(address)) || shown.includes(shortAddress(address));
  return {
    text,
    decoded: calls.every((call) => call.kind === "empty" || (call.kind === "decoded" && call.args.exact)),
    warnings: [...warnings],
    addresses: [...mentioned].filter(isShown),
  };
}

function warningOf(control: Control, { onVotingToken }: Words): string | null {
  const role = (granted: boolean) => (granted ? "Grants a role" : "Removes a role");
  switch (control.kind) {
    case "role":
      return role(control.granted);
    case "office":
      if (control.office === "timelock") return "Replaces the treasury";
      return /guardian|minter|module/.test(control.office) ? role(control.granted) : OWNERSHIP;
    case "upgrade":
      return UPGRADES;
    case "delegatecall":
      return "Runs other code with a contract's full powers";
    case "delegate":
      return onVotingToken ? "Hands over votes in this DAO" : null;
    case "shape": {
      const name = control.names.join();
      if (control.concern !== "control") return control.concern === "code" ? UPGRADES : "May change the DAO's rules";
      return /owner|admin|threshold/i.test(name) ? OWNERSHIP : role(!/revoke|remove|renounce|deny/i.test(name));
    }
  }
}

async function cautionOf(reading: Reading, words: Words, lookups: Lookups): Promise<string | null | undefined> {
  const change = ruleOf(reading, words.contracts);
  if (!change) return null;
  const [terms, from] = await Promise.all([words.terms(), lookups.rule(change.rule)]);
  return RULES[change.rule].caution?.(change.to, terms, from);
}

async function warningsOf(reading: Reading, words: Words, lookups: Lookups): Promise<string[]> {
  const { target, remote } = reading.call;
  const decoded = reading.kind === "decoded" ? reading : null;
  const [own, caution, hasCode] = await Promise.all([
    decoded?.meaning?.warn?.(decoded.args.values as never, words),
    cautionOf(reading, words, lookups),
    reading.kind === "empty" || remote ? null : lookups.hasCode(target),
  ]);
  return [
    own,
    caution,
    ...controlsOf(reading, words.contracts).map((control) => warningOf(control, words)),
    (reading.kind === "malformed" || decoded?.args.exact === false) && "Irregular calldata",
    reading.kind === "unread" && "Too large or too deeply nested to check",
    hasCode === false && "Calls an address that holds no contract",
  ].flatMap((warning) => warning || []);
}
