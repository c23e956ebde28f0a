import { dataLength, FunctionFragment } from "ethers";
import type { Address } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposal.ts";
import { type Arguments, calldataOf, decodeArguments, namedFunction } from "./decode.ts";
import type { Meaning, PlannedCall } from "./meaning.ts";
import { CONTROL } from "./meanings/control.ts";
import { GAVEL } from "./meanings/gavel.ts";
import { SETTINGS } from "./meanings/settings.ts";
import { TOKENS } from "./meanings/tokens.ts";
import { WRAPPERS } from "./meanings/wrappers.ts";

const MAX_DEPTH = 6;
const MAX_INNER_CALLS = 1000;
const MAX_CALL_BYTES = 64 * 1024;
const MAX_BATCH_BYTES = 256 * 1024;
/** A proposer who names the function also picks its types, and nested ones take longer to decode. */
const NAMED_COST = 8;

/** Every function that Gavel knows, by selector. */
export const KNOWN_FUNCTIONS = new Map(
  Object.entries({ ...TOKENS, ...CONTROL, ...SETTINGS, ...GAVEL, ...WRAPPERS }).map(([signature, meaning]) => {
    const fragment = FunctionFragment.from(signature);
    return [fragment.selector, { fragment, meaning }];
  }),
);

/** A call, read as far as its bytes and our limits allow. */
export type Reading = { call: PlannedCall } & (
  | { kind: "empty" | "unknown" | "unread" }
  | { kind: "malformed"; name: string }
  | { kind: "decoded"; name: string; meaning: Meaning; args: Arguments; inner: Reading[] }
);

/** Reads each action, and the calls inside it, from the calldata alone. */
export function readCalls(actions: Action[], treasury: Address): Reading[] {
  const left = { calls: MAX_INNER_CALLS, bytes: MAX_BATCH_BYTES };

  function read(call: PlannedCall, depth: number): Reading {
    if (call.data === "0x") return { call, kind: "empty" };
    const known = KNOWN_FUNCTIONS.get(call.data.slice(0, 10));
    // Any name can be ground to share a selector with `transfer`, so what we know comes first.
    const fragment = known?.fragment ?? namedFunction(call.signature);
    if (!fragment) return { call, kind: "unknown" };

    const size = dataLength(call.data) * (known ? 1 : NAMED_COST);
    if (depth > MAX_DEPTH || size > Math.min(MAX_CALL_BYTES, left.bytes)) return { call, kind: "unread" };
    left.bytes -= size;
    const meaning = known?.meaning ?? {};
    const args = decodeArguments(fragment.inputs, `0x${call.data.slice(10)}`);
    const passed = args && meaning.passes ? meaning.passes(args.values as never, call) : [];
    if (!args || !passed) return { call, kind: "malformed", name: fragment.name };
    if (passed.length > left.calls) return { call, kind: "unread" };
    left.calls -= passed.length;
    const inner = passed.map((each) => read(each, depth + 1));
    return { call, kind: "decoded", name: fragment.name, meaning, args, inner };
  }

  return actions.map((action) => {
    const { target, value, signature } = action;
    const data = calldataOf(action).toLowerCase();
    const route = { sender: treasury, target: target.toLowerCase(), remote: false, delegated: false };
    return read({ ...route, value, data, signature }, 0);
  });
}

/** A reading and all those inside it, in the order in which they run. */
export function withInner(reading: Reading): Reading[] {
  return reading.kind === "decoded" ? [reading, ...reading.inner.flatMap(withInner)] : [reading];
}
