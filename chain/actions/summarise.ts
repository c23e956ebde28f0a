import { type GovernorProfile, treasuryOf } from "../../governance/governor.ts";
import { type Address, shortAddress } from "../../governance/hex.ts";
import { type Action, isUnreadable } from "../../governance/proposal.ts";
import type { ActionSummary } from "../../governance/signing.ts";
import type { Chain } from "../chain.ts";
import { describeChain } from "../known-chains.ts";
import { createLookups, type Lookups } from "./lookups.ts";
import type { PlannedCall } from "./meaning.ts";
import { type Reading, readCalls, withInner } from "./read-calls.ts";
import { sentence } from "./sentence.ts";
import { type SpendingWarning, spendingWarnings } from "./spending-warnings.ts";
import { type Words, wordsFor } from "./words.ts";

const MAX_SPENDING_WARNINGS = 5;

const UNREADABLE: ActionSummary = {
  text: "Unknown: the governor's record of this proposal is malformed, or too large to read",
  decoded: false,
  warnings: ["Its actions cannot be read, so it could do anything"],
  addresses: [],
};

/**
 * Each action in words, from its calldata and never from the description. The chain is asked only for token names,
 * balances and the pace of blocks; if it does not answer, this throws `RpcUnavailable` rather than say less.
 */
export async function summariseActions(
  chain: Chain,
  profile: GovernorProfile,
  actions: Action[],
): Promise<ActionSummary[]> {
  if (isUnreadable(actions)) return [UNREADABLE];
  const lookups = createLookups(chain, profile);
  const readings = readCalls(actions, treasuryOf(profile));
  const spending = readings.map((): SpendingWarning[] => []);
  for (const warning of await spendingWarnings(readings, treasuryOf(profile), lookups)) {
    for (const at of warning.actions) spending[at]?.push(warning);
  }
  const summaries: ActionSummary[] = [];
  for (const [at, reading] of readings.entries()) {
    summaries.push(await summarise(reading, spending[at] ?? [], profile, lookups));
  }
  return summaries;
}

async function summarise(
  action: Reading,
  spending: SpendingWarning[],
  profile: GovernorProfile,
  lookups: Lookups,
): Promise<ActionSummary> {
  const mentioned = new Set<Address>();
  const wordsOf = (call: PlannedCall) => wordsFor(call, profile, lookups, mentioned);
  const text = await sentence(action, wordsOf);
  const calls = withInner(action);

  const warnings = new Set<string>();
  for (const reading of calls) {
    for (const warning of await warningsOf(reading, wordsOf(reading.call), lookups)) if (warning) warnings.add(warning);
  }
  for (const { asset, about } of spending.slice(0, MAX_SPENDING_WARNINGS)) {
    const name = asset === "native" ? describeChain(profile.chainId).currency : await wordsOf(action.call).token(asset);
    warnings.add(about(name));
  }
  if (spending.length > MAX_SPENDING_WARNINGS) warnings.add("Draws on still more of the treasury's holdings");

  const shown = [text, ...warnings].join(" ");
  return {
    text,
    decoded: calls.every((call) => call.kind === "empty" || (call.kind === "decoded" && call.args.exact)),
    warnings: [...warnings],
    addresses: [...mentioned].filter((address) => shown.includes(shortAddress(address))),
  };
}

async function warningsOf(
  reading: Reading,
  words: Words,
  lookups: Lookups,
): Promise<(string | false | null | undefined)[]> {
  const { target, remote, delegated } = reading.call;
  const decoded = reading.kind === "decoded" ? reading : null;
  const noContract = reading.kind !== "empty" && !remote && (await lookups.hasCode(target)) === false;
  return [
    await decoded?.meaning.warn?.(decoded.args.values as never, words),
    delegated && "Runs other code with a contract's full powers",
    (reading.kind === "malformed" || decoded?.args.exact === false) && "Irregular calldata",
    reading.kind === "unread" && "Too large or too deeply nested to check",
    noContract && "Calls an address that holds no contract",
  ];
}
