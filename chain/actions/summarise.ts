import { type Contracts, treasuryOf } from "../../governance/daos/contracts.ts";
import type { StoredAction } from "../../governance/effects/analysis.ts";
import type { Control } from "../../governance/effects/effect.ts";
import { inWords, type Phrase, phrase } from "../../governance/effects/phrase.ts";
import { RULES } from "../../governance/effects/rules.ts";
import { type Address, checksummed, shortAddress } from "../../governance/hex.ts";
import { controlsOf, ruleOf } from "./changes.ts";
import type { Lookups } from "./lookups.ts";
import type { PlannedCall } from "./meaning.ts";
import { type Reading, withInner } from "./read-calls.ts";
import { sentence } from "./sentence.ts";
import { type SpendingWarning, spendingWarnings } from "./spending-warnings.ts";
import { type Words, wordsFor } from "./words.ts";

const MAX_SPENDING_WARNINGS = 5;
/** What is to be said of each action, from its calldata and never from the description. */
export async function summariseActions(
  readings: Reading[],
  contracts: Contracts,
  lookups: Lookups,
): Promise<StoredAction[]> {
  const spending = spendingWarnings(readings, treasuryOf(contracts), lookups);
  const ofAction = async (at: number) => (await spending).filter(({ actions }) => actions.has(at));
  return Promise.all(readings.map((reading, at) => summarise(reading, ofAction(at), contracts, lookups)));
}

async function summarise(
  action: Reading,
  judged: Promise<SpendingWarning[]>,
  contracts: Contracts,
  lookups: Lookups,
): Promise<StoredAction> {
  const mentioned = new Set<Address>();
  const wordsOf = (call: PlannedCall) => wordsFor(call, contracts, lookups, mentioned);
  const calls = withInner(action);
  const [text, spending, ...found] = await Promise.all([
    sentence(action, wordsOf),
    judged,
    ...calls.map((reading) => warningsOf(reading, wordsOf(reading.call), lookups)),
  ]);

  const warnings = found.flat();
  for (const { asset, about } of spending.slice(0, MAX_SPENDING_WARNINGS)) {
    warnings.push(about(asset === "native" ? lookups.names.currency : await wordsOf(action.call).token(asset)));
  }
  if (spending.length > MAX_SPENDING_WARNINGS) warnings.push(phrase("spendsStillMore"));

  const distinct = new Map(warnings.map((warning) => [inWords(warning), warning]));
  const shown = [inWords(text), ...distinct.keys()].join(" ");
  const isShown = (address: Address) => shown.includes(checksummed(address)) || shown.includes(shortAddress(address));
  return {
    text,
    decoded: calls.every((call) => call.kind === "empty" || (call.kind === "decoded" && call.args.exact)),
    warnings: [...distinct.values()],
    addresses: [...mentioned].filter(isShown),
  };
}

function warningOf(control: Control, { onVotingToken }: Words): Phrase | null {
  const role = (granted: boolean) => phrase(granted ? "grantsRole" : "removesRole");
  switch (control.kind) {
    case "role":
      return role(control.granted);
    case "office":
      if (control.office === "timelock") return phrase("replacesTreasury");
      return /guardian|minter|module/.test(control.office) ? role(control.granted) : phrase("changesOwnership");
    case "upgrade":
      return phrase("upgradesContract");
    case "delegatecall":
      return phrase("runsOtherCode");
    case "delegate":
      return onVotingToken ? phrase("handsOverVotes") : null;
    case "shape": {
      const name = control.names.join();
      if (control.concern !== "control")
        return phrase(control.concern === "code" ? "upgradesContract" : "mayChangeRules");
      return /owner|admin|threshold/i.test(name)
        ? phrase("changesOwnership")
        : role(!/revoke|remove|renounce|deny/i.test(name));
    }
  }
}

async function cautionOf(reading: Reading, words: Words, lookups: Lookups): Promise<Phrase | null | undefined> {
  const change = ruleOf(reading, words.contracts);
  if (!change) return null;
  const [terms, from] = await Promise.all([words.terms(), lookups.rule(change.rule)]);
  return RULES[change.rule].caution?.(change.to, terms, from);
}

async function warningsOf(reading: Reading, words: Words, lookups: Lookups): Promise<Phrase[]> {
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
    (reading.kind === "malformed" || decoded?.args.exact === false) && phrase("irregularCalldata"),
    reading.kind === "unread" && phrase("tooLargeToCheck"),
    hasCode === false && phrase("callsNoContract"),
  ].flatMap((warning) => (warning ? [warning] : []));
}
