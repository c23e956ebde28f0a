import { splitChoices, whyNotChoices } from "../ballots/options.ts";
import { parseAmount } from "../input/parse-amount.ts";
import { parseDuration } from "../input/parse-duration.ts";
import { Refusal, refuseIf, withinSync } from "../refusal.ts";
import { oneLine } from "../text/cut.ts";
import { POLL_LIMITS, POLL_TYPES, type Terms } from "./terms.ts";
import type { Weighing } from "./weight.ts";

const DAY = 86_400;
const USUAL_SECONDS = 3 * DAY;

/** A poll as its author typed it. */
export interface TypedPoll extends Pick<Terms, "question" | "seats" | "secret" | "signed" | "roleId"> {
  choices: string;
  type: string | null;
  duration: string | null;
  quorum: string | null;
  weight: string | null;
  token: string | null;
  dao: string | null;
}

function readLabels(typed: string): string[] {
  const labels = splitChoices(typed);
  refuseIf(whyNotChoices(labels, POLL_LIMITS.label));
  if (labels.length <= POLL_LIMITS.options) return labels;
  throw new Refusal(`That is ${labels.length}, and a poll takes ${POLL_LIMITS.options}. Leave some out.`);
}

function readSeconds(typed: string): number {
  const seconds = parseDuration(typed);
  if (seconds > 0 && seconds <= POLL_LIMITS.days * DAY) return seconds;
  throw new Refusal(`Give a time above zero, and of up to ${POLL_LIMITS.days} days.`);
}

/** What can be checked without asking anyone. */
export function readPoll(
  typed: TypedPoll,
): Pick<Terms, "question" | "type" | "options" | "seats"> & { seconds: number } {
  const { seats, duration } = typed;
  const question = oneLine(typed.question);
  if (!question || question.length > POLL_LIMITS.question) {
    throw new Refusal(
      `question: Write one of up to ${POLL_LIMITS.question} characters. You can add a longer text afterwards.`,
    );
  }
  const options = withinSync("choices", () => readLabels(typed.choices));
  if (seats !== null && (seats < 1 || seats >= options.length)) {
    throw new Refusal(`seats: With ${options.length} options, give a number from 1 to ${options.length - 1}.`);
  }
  const type = POLL_TYPES.find((name) => name === typed.type) ?? (seats === null ? "single-choice" : "approval");
  return {
    question,
    type,
    options,
    seats,
    seconds: duration ? withinSync("duration", () => readSeconds(duration)) : USUAL_SECONDS,
  };
}

/** An amount, or a share of the supply, which is rounded up. */
export function readQuorum(typed: string, { unit, supply }: Weighing): bigint {
  const [, percent] = /^(.*?)\s*[%％]$/.exec(typed.trim()) ?? [];
  if (percent === undefined) return parseAmount(typed, unit);
  if (supply === null)
    throw new Refusal(`Gavel cannot tell how many ${unit.symbol || "votes"} there are in all. Give an amount.`);
  const hundredths = parseAmount(percent, { decimals: 2 });
  if (hundredths > 10_000n) throw new Refusal("Give a share of up to 100%.");
  return (supply * hundredths + 9999n) / 10_000n;
}
