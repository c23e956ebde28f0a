import { id } from "ethers";
import type { Hex } from "../governance/hex.ts";
import { bytesAt, toText, wordAt } from "./abi.ts";
import type { Reverted } from "./errors.ts";
import { type Explanation, other, SHARED } from "./reverts/explanation.ts";
import { GAVEL_ERRORS } from "./reverts/gavel-errors.ts";
import { PANICS, REASONS } from "./reverts/reasons.ts";
import { STANDARD_ERRORS } from "./reverts/standard-errors.ts";

const LONGEST_QUOTE = 160;
const MOST_REASON_BYTES = 4096;
const NO_REASON = other("The contract refused without giving a reason.");
const UNKNOWN_ERROR = other("The contract refused, with an error of its own that Gavel does not know.");

const DECODERS = new Map<Hex, (data: Hex) => Explanation>([
  [selectorOf("Error(string)"), (data) => explainReason(toText(bytesAt(data, 0, MOST_REASON_BYTES)))],
  [selectorOf("Panic(uint256)"), (data) => explainPanic(Number(wordAt(data, 0)))],
]);
for (const [signature, explain] of Object.entries({ ...STANDARD_ERRORS, ...GAVEL_ERRORS })) {
  DECODERS.set(selectorOf(signature), (data) =>
    typeof explain === "function" ? explain(...signature.split(",").map((_, index) => wordAt(data, index))) : explain,
  );
}

/** Why a call reverted, in plain words. It never throws, and never shows a selector. */
export function explainRevert({ data, message }: Reverted): Explanation {
  if (data === "0x") return explainNodeWords(message.slice(0, MOST_REASON_BYTES));
  try {
    return DECODERS.get(data.slice(0, 10))?.(`0x${data.slice(10)}`) ?? UNKNOWN_ERROR;
  } catch {
    return UNKNOWN_ERROR;
  }
}

/** Some nodes send no revert data, and put the contract's reason in their own message. */
function explainNodeWords(message: string): Explanation {
  if (/insufficient funds/i.test(message)) return SHARED.noEth;
  if (/out of gas/i.test(message)) return other("The call needs more gas than one transaction can have.");
  return knownReason(message) ?? NO_REASON;
}

function explainReason(reason: string): Explanation {
  const line = reason.replace(/[\s\p{Cc}\p{Cf}]+/gu, " ").trim();
  if (!line) return NO_REASON;
  const characters = [...line.slice(0, 2 * LONGEST_QUOTE + 1)];
  const quote = characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join("")}…` : line;
  return knownReason(quote) ?? other(`The contract refused, saying: "${quote}"`);
}

function explainPanic(code: number): Explanation {
  return other(`The contract stopped because ${PANICS[code] ?? "of a fault in its code"}.`);
}

function knownReason(text: string): Explanation | undefined {
  return REASONS.find(([wording]) => wording.test(text))?.[1];
}

function selectorOf(signature: string): Hex {
  return id(signature).slice(0, 10);
}
