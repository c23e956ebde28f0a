import { FunctionFragment } from "ethers";
import { z } from "zod";
import type { Hex } from "../../governance/hex.ts";
import type { Typed } from "../../governance/input/argument-list.ts";
import { parseAmount } from "../../governance/input/parse-amount.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { Refusal, within } from "../../governance/refusal.ts";
import { describeChain } from "../known-chains.ts";
import { type AddressReader, encodeTyped } from "./encode-typed.ts";
import { safeAddress, safeArgument, safeInteger } from "./safe-values.ts";

const WHAT_TO_ATTACH = "Attach the JSON file that Safe's Transaction Builder downloads.";

const transaction = z.object({
  to: z.string(),
  value: z.union([z.string(), z.int()]).nullish(),
  data: z
    .string()
    .regex(/^(?:0x(?:[\da-f]{2})*)?$/i)
    .nullish(),
  operation: z.union([z.string(), z.number()]).nullish(),
  contractMethod: z.object({ name: z.string().nullish(), inputs: z.array(z.unknown()).nullish() }).nullish(),
  contractInputsValues: z.record(z.string(), z.unknown()).nullish(),
});
const batch = z.object({
  chainId: z.coerce.number().int().optional(),
  meta: z.object({ createdFromSafeAddress: z.string().nullish() }).nullish(),
  transactions: z.array(transaction).min(1),
});

type Transaction = z.output<typeof transaction>;

/** A Safe Transaction Builder file's transactions, and the Safe and the chain that it was made for if it says. */
export function readSafeBatch(text: string, chainId: number | null) {
  const { data, error } = batch.safeParse(parseJson(text));
  if (!data) {
    const path = error.issues[0]?.path.join(".") || "transactions";
    throw new Refusal(`"${path}" is missing or is not what a Safe batch has there. ${WHAT_TO_ATTACH}`);
  }
  if (chainId && data.chainId && data.chainId !== chainId) {
    const [made, here] = [data.chainId, chainId].map((id) => describeChain(id).name);
    throw new Refusal(`It was made for ${made}, and this DAO is on ${here}. Build the batch again for ${here}.`);
  }
  const safe = data.meta?.createdFromSafeAddress?.toLowerCase() || null;
  return { transactions: data.transactions, safe, chainId: data.chainId || null };
}

/** One of those transactions as a proposal's action. Its value is in wei. */
export async function actionOf(step: Transaction, address: AddressReader): Promise<Action> {
  if (Number(step.operation ?? 0) !== 0) throw new Refusal("It is a delegatecall, which a DAO's treasury cannot make.");
  return {
    target: await within("to", () => address(safeAddress(step.to))),
    value: await within("value, in wei", () => parseAmount(weiIn(step), { decimals: 0 })),
    signature: "",
    calldata: await calldataIn(step, address),
  };
}

function weiIn({ value }: Transaction): string {
  const text = `${value || 0}`.trim();
  return /^0x/i.test(text) ? safeInteger(text.replace(/^0x$/i, "0")) : text;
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
  if (!method || (!method.name && !method.inputs?.length) || method.name === "receive" || method.name === "fallback")
    return "0x";
  const fragment = fragmentOf(method);
  const args: Typed[] = [];
  for (const [at, type] of fragment.inputs.entries()) {
    const name = type.name || `${at}`;
    args.push(await within(`"${name}"`, () => safeArgument(type, values?.[name])));
  }
  return encodeTyped(fragment, args, address);
}

function fragmentOf({ name, inputs }: NonNullable<Transaction["contractMethod"]>): FunctionFragment {
  try {
    return FunctionFragment.from({
      type: "function",
      name: name ?? "",
      inputs: inputs ?? [],
      stateMutability: "payable",
    });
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
