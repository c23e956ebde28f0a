import { id } from "ethers";
import { type Phrase, phrase } from "../governance/effects/phrase.ts";
import type { Hex } from "../governance/hex.ts";
import { refuseIf } from "../governance/refusal.ts";
import { bytesAt, toText, wordAt } from "./abi.ts";
import type { Call, Chain } from "./chain.ts";
import { DIALECTS } from "./dialects/dialects.ts";
import { Reverted } from "./errors.ts";
import { type Explanation, explanationOf } from "./reverts/explanation.ts";
import { GAVEL_ERRORS } from "./reverts/gavel-errors.ts";
import { REASONS } from "./reverts/reasons.ts";
import { STANDARD_ERRORS } from "./reverts/standard-errors.ts";

const LONGEST_QUOTE = 160;
const MOST_REASON_BYTES = 4096;
const DECODERS = new Map<Hex, (data: Hex) => Phrase>([
  [selectorOf("Error(string)"), (data) => readReason(toText(bytesAt(data, 0, MOST_REASON_BYTES)))],
  [selectorOf("Panic(uint256)"), (data) => phrase("panic", Number(wordAt(data, 0)))],
]);
const ERRORS = [...Object.values(DIALECTS).map(({ errors }) => errors ?? {}), STANDARD_ERRORS, GAVEL_ERRORS];
for (const [signature, explain] of ERRORS.flatMap((errors) => Object.entries(errors))) {
  DECODERS.set(selectorOf(signature), (data) =>
    typeof explain === "function" ? explain(...signature.split(",").map((_, index) => wordAt(data, index))) : explain,
  );
}

/** Why a call reverted, in plain words. It never throws, and never shows a selector. */
export function explainRevert(reverted: Reverted): Explanation {
  return explanationOf(readRevert(reverted));
}

/** The same as a code with its values, for where it is stored. */
export function readRevert({ data, message }: Reverted): Phrase {
  if (data === "0x") return readNodeWords(message.slice(0, MOST_REASON_BYTES));
  try {
    return DECODERS.get(data.slice(0, 10))?.(`0x${data.slice(10)}`) ?? phrase("unknownError");
  } catch {
    return phrase("unknownError");
  }
}

/** Some nodes send no revert data, and put the contract's reason in their own message. */
function readNodeWords(message: string): Phrase {
  if (/insufficient funds/i.test(message)) return phrase("noEth");
  if (/out of gas/i.test(message)) return phrase("outOfGas");
  return knownReason(message) ?? phrase("noReason");
}

function readReason(reason: string): Phrase {
  const line = reason.replace(/[\s\p{Cc}\p{Cf}]+/gu, " ").trim();
  if (!line) return phrase("noReason");
  const characters = [...line.slice(0, 2 * LONGEST_QUOTE + 1)];
  const quote = characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join("")}…` : line;
  return knownReason(quote) ?? phrase("ownReason", quote);
}

function knownReason(text: string): Phrase | undefined {
  return REASONS.find(([wording]) => wording.test(text))?.[1];
}

function selectorOf(signature: string): Hex {
  return id(signature).slice(0, 10);
}

/** In plain words, why the call would revert. `null` if it would not. */
export async function whyReverts(chain: Chain, call: Call): Promise<string | null> {
  try {
    await chain.call(call);
    return null;
  } catch (error) {
    if (error instanceof Reverted) return explainRevert(error).sentence;
    throw error;
  }
}

/** Throws a `Refusal` in plain words if the call would revert. */
export async function dryRun(chain: Chain, call: Call): Promise<void> {
  refuseIf(await whyReverts(chain, call));
}
