import { dataLength, FunctionFragment, type ParamType } from "ethers";
import { type Contracts, treasuryOf } from "../../governance/daos/contracts.ts";
import { ownName } from "../../governance/effects/naming.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { type Arguments, calldataOf, decodeArguments, namedFunction } from "./decode.ts";
import { type Knowledge, NO_KNOWLEDGE, typedFunction, verifiedFunction } from "./knowledge.ts";
import type { Meaning, PlannedCall } from "./meaning.ts";
import { CONTROL } from "./meanings/control.ts";
import { GAVEL } from "./meanings/gavel.ts";
import { SEAPORT } from "./meanings/seaport.ts";
import { SETTINGS } from "./meanings/settings.ts";
import { TOKENS } from "./meanings/tokens.ts";
import { WRAPPERS } from "./meanings/wrappers.ts";
import { shapedFunction } from "./shapes.ts";

const MAX_DEPTH = 6;
const MAX_INNER_CALLS = 1000;
const MAX_CALL_BYTES = 64 * 1024;
const MAX_BATCH_BYTES = 256 * 1024;
/** A proposer who names the function also picks its types, and nested ones take longer to decode. */
const NAMED_COST = 8;
/** A call this small, of a function that Gavel knows, is read whatever else has used up the limits. */
const ALWAYS_READ_BYTES = 1024;

/** Every function that Gavel knows, by selector. */
export const KNOWN_FUNCTIONS = new Map(
  Object.entries({ ...TOKENS, ...CONTROL, ...SETTINGS, ...GAVEL, ...SEAPORT, ...WRAPPERS }).map(
    ([signature, meaning]) => {
      const fragment = FunctionFragment.from(signature);
      return [fragment.selector, { fragment, meaning }];
    },
  ),
);

/** A call, read as far as its bytes and our limits allow. */
export type Reading = { call: PlannedCall } & (
  | { kind: "empty" | "unknown" }
  | { kind: "malformed" | "unread"; name: string }
  | {
      kind: "decoded";
      name: string;
      inputs: readonly ParamType[];
      /** `null` where only its name is known. */
      meaning: Meaning | null;
      args: Arguments;
      inner: Reading[];
    }
);

/** Any name can be ground to share a selector with another, so those that are harder to choose come first. */
function identify(call: PlannedCall, knowledge: Knowledge) {
  const selector = call.data.slice(0, 10);
  const [known, verified] = [KNOWN_FUNCTIONS.get(selector), verifiedFunction(knowledge, call)];
  if (known) {
    const fragment = verified?.format() === known.fragment.format() ? verified : known.fragment;
    return { fragment, meaning: known.meaning, cost: 1, isGuess: false };
  }
  const shaped = verified ? null : shapedFunction(selector);
  const named = verified ?? shaped ?? namedFunction(call.signature);
  const fragment = named ?? typedFunction(knowledge, call);
  return fragment && { fragment, meaning: null, cost: shaped ? 1 : NAMED_COST, isGuess: !named };
}

/** Reads each action, and the calls inside it, with no question to the chain. */
export function readCalls(actions: Action[], contracts: Contracts, knowledge = NO_KNOWLEDGE): Reading[] {
  const left = { calls: MAX_INNER_CALLS, bytes: MAX_BATCH_BYTES };

  function read(call: PlannedCall, depth: number): Reading {
    if (call.data === "0x") return { call, kind: "empty" };
    const found = identify(call, knowledge);
    if (!found) return { call, kind: "unknown" };
    const { fragment, meaning, cost, isGuess } = found;
    const { name, inputs } = fragment;

    const size = dataLength(call.data) * cost;
    const room = Math.max(Math.min(MAX_CALL_BYTES, left.bytes), cost === 1 ? ALWAYS_READ_BYTES : 0);
    if (depth > MAX_DEPTH || size > room) return { call, kind: "unread", name };
    left.bytes -= size;
    const args = decodeArguments(inputs, `0x${call.data.slice(10)}`);
    if (isGuess && !args?.exact) return { call, kind: "unknown" };
    const passed = args && meaning?.passes ? meaning.passes(args.values as never, call) : [];
    if (!args || !passed) return { call, kind: "malformed", name };
    if (passed.length > left.calls) return { call, kind: "unread", name };
    left.calls -= passed.length;
    return { call, kind: "decoded", name, inputs, meaning, args, inner: readAll(passed, depth + 1) };
  }

  /** The limits go first to calls of the DAO's own contracts and then to the smallest, wherever each stands. */
  function readAll(calls: PlannedCall[], depth: number): Reading[] {
    const isOthers = ({ target }: PlannedCall) => Number(!ownName(contracts, target));
    const spelt = ({ target, data, signature }: PlannedCall) => target + data + signature;
    const inTurn = calls.toSorted(
      (a, b) => isOthers(a) - isOthers(b) || a.data.length - b.data.length || (spelt(a) < spelt(b) ? -1 : 1),
    );
    const readings = new Map(inTurn.map((call) => [call, read(call, depth)]));
    return calls.flatMap((call) => readings.get(call) ?? []);
  }

  const route = { sender: treasuryOf(contracts), remote: false, delegated: false };
  const planned = (action: Action) => {
    const { target, value, signature } = action;
    return { ...route, target: target.toLowerCase(), value, data: calldataOf(action).toLowerCase(), signature };
  };
  return readAll(actions.map(planned), 0);
}

/** A reading and all those inside it, in the order in which they run. */
export function withInner(reading: Reading): Reading[] {
  return reading.kind === "decoded" ? [reading, ...reading.inner.flatMap(withInner)] : [reading];
}

/** The contracts that these calls run on this chain, each once and in an order that does not depend on theirs. */
export function targetsOf(readings: Reading[]): string[] {
  const local = readings.flatMap(withInner).filter(({ kind, call }) => kind !== "empty" && !call.remote);
  return [...new Set(local.map(({ call }) => call.target))].sort();
}
