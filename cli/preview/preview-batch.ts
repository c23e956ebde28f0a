import { FunctionFragment, id } from "ethers";
import { checkCount } from "../../bot/sources/governor/propose/request.ts";
import { decodeArguments } from "../../chain/actions/decode.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { actionOf, functionsIn, readSafeBatch } from "../../chain/propose/safe-batch.ts";
import { checksummed, type Hex, ZERO_ADDRESS } from "../../governance/hex.ts";
import { within } from "../../governance/refusal.ts";
import { formatAmount, plural } from "../../governance/text/format.ts";
import { shownAddress } from "./preview-list.ts";
import type { Shown } from "./run-preview.ts";

const TRANSFER = FunctionFragment.from("transfer(address,uint256)");
const USUAL = [TRANSFER, FunctionFragment.from("approve(address,uint256)")];

/** What a Safe Transaction Builder file would call. It is read back from the calldata, as a card is. */
export async function previewBatch(text: string): Promise<Shown> {
  const { transactions, chainId } = readSafeBatch(text, null);
  checkCount(transactions.length, "transactions");
  const { name: network, currency } = describeChain(chainId ?? 1);
  const known = [...USUAL, ...functionsIn(transactions)];

  /** A name is looked up only when the proposal is made. Until then, a made-up address stands for it. */
  const names = new Map<string, string>();
  async function address(typed: string): Promise<string> {
    const shown = typed === ZERO_ADDRESS || /^(?:governor|token)$/i.test(typed) ? typed : shownAddress(typed.trim());
    const account = /^0x[\da-f]{40}$/i.test(shown) ? shown.toLowerCase() : id(shown).slice(0, 42);
    names.set(account, shown);
    return account;
  }
  const worded = (value: unknown): string => {
    if (Array.isArray(value)) return `[${value.map(worded).join(", ")}]`;
    if (typeof value !== "string") return String(value);
    return names.get(value) ?? (/^0x[\da-f]*$/.test(value) ? checksummed(value) : JSON.stringify(value));
  };
  function callIn(calldata: Hex) {
    const fragment = known.find(({ selector }) => calldata.startsWith(selector));
    const decoded = fragment && decodeArguments(fragment.inputs, `0x${calldata.slice(10)}`);
    return decoded?.exact ? { fragment, values: decoded.values } : null;
  }

  const rows = [["No.", "To", "Value", "Call"]];
  const tokens = new Map<string, bigint>();
  let total = 0n;
  for (const [at, step] of transactions.entries()) {
    const { target, value, calldata } = await within(`Transaction ${at + 1}`, () => actionOf(step, address));
    const call = callIn(calldata);
    const words = call ? `${call.fragment?.name}(${call.values.map(worded).join(", ")})` : calldata.replace(/^0x$/, "");
    rows.push([`${at + 1}`, worded(target), value > 0n ? `${formatAmount(value, 18)} ${currency}` : "", words]);
    total += value;
    if (call?.fragment === TRANSFER) tokens.set(target, (tokens.get(target) ?? 0n) + BigInt(String(call.values[1])));
  }
  const summary = [
    `Total: ${formatAmount(total, 18)} ${currency} in ${plural(transactions.length, "transaction")}${chainId ? `, on ${network}` : ""}.`,
    ...[...tokens].map(([token, sum]) => `Total: ${sum} base units of the token ${worded(token)}.`),
  ];
  return { rows, summary };
}
