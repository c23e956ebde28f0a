import { z } from "zod";
import type { Ballot } from "../ballots/ballot.ts";
import type { Unit } from "../daos/dao.ts";
import { amountText, type Weight, weightShape } from "./weight.ts";

export const POLL_TYPES = ["single-choice", "approval", "ranked-choice", "weighted", "quadratic"] as const;
/** `open` is for a server, since each open poll can cost the operator RPC calls. */
export const POLL_LIMITS = { options: 25, label: 100, question: 200, text: 4000, days: 90, open: 25 };

/** Scores have at least this many decimals, since even one vote can be split. */
const SCORE_DECIMALS = 18;

/** In Unix seconds. */
export const timeShape = z
  .int()
  .min(0)
  .max(2 ** 36);

/** All that a poll's voters agree to. Only its text can change, and only until the first vote. */
export const termsShape = z.strictObject({
  /** Random, so that no two polls share a ballot. */
  id: z.string().regex(/^0x[\da-f]{64}$/),
  question: z.string().max(POLL_LIMITS.question),
  text: z.string().max(POLL_LIMITS.text),
  type: z.enum(POLL_TYPES),
  options: z.array(z.string().max(POLL_LIMITS.label)).min(2).max(POLL_LIMITS.options),
  /** `null` unless it is an election. */
  seats: z.int().min(1).max(POLL_LIMITS.options).nullable(),
  weight: weightShape,
  unit: z.strictObject({ symbol: z.string().max(256), decimals: z.int().min(0).max(77) }),
  /** In the smallest unit, as every weight is. */
  quorum: amountText,
  roleId: z
    .string()
    .regex(/^\d{1,20}$/)
    .nullable(),
  secret: z.boolean(),
  signed: z.boolean(),
  opensAt: timeShape,
  closesAt: timeShape,
});

export type Terms = z.infer<typeof termsShape>;

/** How a poll is run, as its card tells. */
export interface PollRules extends Pick<Terms, "secret" | "signed" | "roleId"> {
  weight: Weight;
  /** `null` once they have had Gavel forget them. */
  authorId: string | null;
}

export const scoreUnitOf = ({ symbol, decimals }: Unit): Unit => ({
  symbol,
  decimals: Math.max(decimals, SCORE_DECIMALS),
});

/** What a weight is multiplied by, to be in the unit of scores. */
export const scaleOf = ({ unit }: Pick<Terms, "unit">) => 10n ** BigInt(scoreUnitOf(unit).decimals - unit.decimals);

export function ballotOfPoll(terms: Terms, authorId: string | null = null): Ballot {
  const { type, seats, weight, secret, signed, roleId } = terms;
  const options = terms.options.map((label, at) => ({ id: `${at + 1}`, label }));
  return {
    type,
    options,
    quorumCounts: options.map(({ id }) => id),
    takesReason: false,
    changeable: true,
    ...(seats !== null && { seats }),
    poll: { weight, secret, signed, roleId, authorId },
  };
}
