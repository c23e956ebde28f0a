import { FunctionFragment, type ParamType } from "ethers";
import { z } from "zod";
import { splitArguments, type Typed } from "../../governance/argument-list.ts";
import type { Hex } from "../../governance/hex.ts";
import { parseAmount } from "../../governance/parse-amount.ts";
import type { Action } from "../../governance/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { within } from "../../governance/within.ts";
import { describeChain } from "../known-chains.ts";
import { type AddressReader, encodeTyped } from "./encode-typed.ts";

const MAX_DEPTH = 10;
const WHAT_TO_ATTACH = "Attach the JSON file that Safe's Transaction Builder downloads.";

const transaction = z.object({
  to: z.string(),
  value: z.union([z.string(), z.int()]).nullish(),
  data: z
    .string()
    .regex(/^(?:0x(?:[\da-f]{2})*)?$/i)
    .nullish(),
  operation: z.union([z.string(), z.number()]).nullish(),
  contractMethod: z.object({ name: z.string(), inputs: z.array(z.unknown()) }).nullish(),
  contractInputsValues: z.record(z.string(), z.unknown()).nullish(),
});
const batch = z.object({
  chainId: z.coerce.number().int().optional(),
  meta: z.object({ createdFromSafeAddress: z.string().nullish() }).nullish(),
  transactions: z.array(transaction).min(1),
});

type Transaction = z.output<typeof transaction>;

/** A Safe Transaction Builder file's transactions, and the Safe that it was made for if it says. */
export function readSafeBatch(text: string, chainId: number): { transactions: Transaction[]; safe: string | null } {
  const { data, error } = batch.safeParse(parseJson(text));
  if (!data) {
    const path = error.issues[0]?.path.join(".") || "transactions";
    throw new Refusal(`"${path}" is missing or is not what a Safe batch has there. ${WHAT_TO_ATTACH}`);
  }
  if (data.chainId && data.chainId !== chainId) {
    const [made, here] = [data.chainId, chainId].map((id) => describeChain(id).name);
    throw new Refusal(`It was made for ${made}, and this DAO is on ${here}. Build the batch again for ${here}.`);
  }
  return { transactions: data.transactions, safe: data.meta?.createdFromSafeAddress?.toLowerCase() || null };
}

/** One of those transactions as a proposal's action. Its value is in wei. */
export async function actionOf(step: Transaction, address: AddressReader): Promise<Action> {
  if (Number(step.operation ?? 0) !== 0) throw new Refusal("It is a delegatecall, which a DAO's treasury cannot make.");
  return {
    target: await within("to", () => address(step.to)),
    value: await within("value, in wei", () => parseAmount(`${step.value || 0}`, { decimals: 0 })),
    signature: "",
    calldata: await calldataIn(step, address),
  };
}

/** The functions that the transactions name. One that brings its own calldata may name anything, or nothing. */
export function functionsIn(transactions: Transaction[]): FunctionFragment[] {
  return transactions.flatMap(({ contractMethod }) => {
    try {
      return contractMethod ? [fragmentOf(contractMethod)] : [];
    } catch {
      return [];
    }
  });
}

async function calldataIn(step: Transaction, address: AddressReader): Promise<Hex> {
  const { data, contractMethod: method, contractInputsValues: values } = step;
  if (data && data.length > 2) return data.toLowerCase();
  if (!method || method.name === "receive" || method.name === "fallback") return "0x";
  const fragment = fragmentOf(method);
  const args: Typed[] = [];
  for (const [at, type] of fragment.inputs.entries()) {
    const name = type.name || `${at}`;
    args.push(await within(`"${name}"`, () => argumentOf(type, values?.[name])));
  }
  return encodeTyped(fragment, args, address);
}

/** Safe writes a list inside a string. Scripts also write it as JSON. */
function argumentOf(type: ParamType, value: unknown): Typed {
  if (typeof value !== "string" || (!type.isArray() && !type.isTuple())) return asTyped(value, 0);
  const [list, other] = splitArguments(value);
  if (list === undefined || other !== undefined) throw new Refusal("Give one list in brackets, like [1, 2].");
  return list;
}

function asTyped(value: unknown, depth: number): Typed {
  if (Array.isArray(value) && depth < MAX_DEPTH) return value.map((item) => asTyped(item, depth + 1));
  if (typeof value === "string" || typeof value === "boolean" || Number.isSafeInteger(value)) return `${value}`;
  if (typeof value === "number") throw new Refusal("JSON rounds such a number. Put it in quotation marks.");
  throw new Refusal("The value is missing, or is neither text nor a list.");
}

function fragmentOf({ name, inputs }: { name: string; inputs: unknown[] }): FunctionFragment {
  try {
    return FunctionFragment.from({ type: "function", name, inputs, stateMutability: "payable" });
  } catch {
    throw new Refusal(`Its contractMethod is not a function that Gavel can read. ${WHAT_TO_ATTACH}`);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal(`It is not valid JSON. ${WHAT_TO_ATTACH}`);
  }
}
