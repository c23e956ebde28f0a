import { type FunctionFragment, isHexString } from "ethers";
import { namedFunction } from "../../../../../chain/actions/decode.ts";
import {
  type AddressReader,
  encodeTyped,
  readFunction,
  typedArguments,
} from "../../../../../chain/propose/encode-typed.ts";
import { actionOf, functionsIn, readSafeBatch } from "../../../../../chain/propose/safe-batch.ts";
import { readAccount } from "../../../../../chain/read-account.ts";
import { treasuryOf } from "../../../../../governance/daos/contracts.ts";
import { type Hex, ZERO_ADDRESS } from "../../../../../governance/hex.ts";
import { parseAmount } from "../../../../../governance/input/parse-amount.ts";
import { Refusal, within } from "../../../../../governance/refusal.ts";
import { checkCount, currencyOf, optional, type Plan, type Request, required } from "../request.ts";

const OTHER_SAFE = "The file was made for another account. Check that no argument names it in place of the treasury.";

/** The names of arguments are not in the selector, so a member could choose false ones. They are not kept. */
const bySelector = (functions: FunctionFragment[]) =>
  new Map(functions.flatMap((each) => (namedFunction(each.format()) ? [[each.selector, each.format()] as const] : [])));

/** Calls any function, or each transaction of a Safe Transaction Builder file. */
export async function planCall(request: Request): Promise<Plan> {
  const { options, file } = request;
  if (file) {
    if (options.target || options.function || options.args || options.value) {
      throw new Refusal("The file says what to call. Clear target, function, args and value.");
    }
    return within(file.name, () => planBatch(request, file.text));
  }
  const target = await required(request, "target", addressReader(request));
  const value = (await optional(request, "value", (typed) => parseAmount(typed, currencyOf(request)))) ?? 0n;
  const calldata = await readCalldata(request);
  const typed = /^0x/i.test(options.function ?? "") ? [] : [readFunction(options.function ?? "")];
  return { actions: [{ target, value, signature: "", calldata }], signatures: bySelector(typed) };
}

async function readCalldata(request: Request): Promise<Hex> {
  const { function: typed = "", args = "" } = request.options;
  if (/^0x/i.test(typed)) {
    if (isHexString(typed.toLowerCase(), true) && !args) return typed.toLowerCase();
    throw new Refusal("function: Calldata is 0x and an even number of hex digits, and takes no args.");
  }
  const fragment = await required(request, "function", readFunction);
  return within("args", () => encodeTyped(fragment, typedArguments(fragment, args), addressReader(request)));
}

async function planBatch(request: Request, text: string): Promise<Plan> {
  const { transactions, safe } = readSafeBatch(text, request.chain.id);
  checkCount(transactions.length, "transactions");
  const address = addressReader(request);
  const actions = [];
  for (const [at, step] of transactions.entries()) {
    actions.push(await within(`Transaction ${at + 1}`, () => actionOf(step, address)));
  }
  return {
    actions,
    notes: safe && safe !== treasuryOf(request.dao.profile) ? [OTHER_SAFE] : [],
    signatures: bySelector(functionsIn(transactions)),
  };
}

/** Takes the DAO's own contracts by name, and the zero address, which an argument often means. */
export function addressReader({ context, chain, dao: { profile } }: Request): AddressReader {
  const known = new Map([
    ["governor", profile.address],
    ["treasury", treasuryOf(profile)],
    ["token", profile.token?.address],
    [ZERO_ADDRESS, ZERO_ADDRESS],
  ]);
  let lookups = 0;
  return async (typed) => {
    if (typed.includes(".")) checkCount(++lookups, "ENS names or links");
    return known.get(typed.trim().toLowerCase()) ?? readAccount(context, chain, typed);
  };
}
