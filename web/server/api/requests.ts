import { isAddress } from "ethers";
import { z } from "zod";
import type { Address } from "../../../governance/hex.ts";
import { MAX_REASON } from "../../../governance/proposals/objections.ts";
import type { ProposalContent } from "../../../governance/proposals/proposal.ts";
import { NotFound } from "../../../governance/refusal.ts";
import { PAGE_SIZE } from "../limits.ts";
import type { Version } from "./version.ts";

const MAX_ACTIONS = 50;

/** One of a few words, in any letter case. */
export function word<const Words extends readonly string[]>(words: Words, spellings: Record<string, string> = {}) {
  const known = new Map(Object.entries(spellings));
  return z.preprocess(
    (given) => {
      const text = String(given).trim().toLowerCase();
      return known.get(text) ?? text;
    },
    z.enum(words, `must be one of ${words.join(", ")}`),
  );
}

/** Takes a field under its other usual names too. */
function renaming<Shape extends z.ZodType>(names: Record<string, string[]>, shape: Shape) {
  return z.preprocess((given) => {
    if (typeof given !== "object" || given === null || Array.isArray(given)) return given;
    const fields = new Map(Object.entries(given).filter(([, value]) => value !== null));
    for (const [name, others] of Object.entries(names)) {
      for (const other of others.filter((each) => fields.has(each) && !fields.has(name))) {
        fields.set(name, fields.get(other));
        fields.delete(other);
      }
    }
    return Object.fromEntries(fields);
  }, shape);
}

const ADDRESS_ERROR = "must be an address: 0x and 40 hex digits";
const anyAddress = z
  .string(ADDRESS_ERROR)
  .trim()
  .regex(/^0[xX][0-9a-fA-F]{40}$/, { error: ADDRESS_ERROR, abort: true });

/** Where a transaction is made, mixed case is held to its checksum: a slip in an address loses money. */
const account = anyAddress
  .refine((text) => isAddress(`0x${text.slice(2)}`), "has a wrong checksum, so look for a typing mistake")
  .toLowerCase();

const WEI_ERROR = "must be a whole number of wei, as a decimal string";
const wei = z
  .union(
    [
      z
        .string()
        .trim()
        .regex(/^(\d{1,78}|0x[0-9a-fA-F]{1,64})$/, WEI_ERROR),
      z.int().min(0, WEI_ERROR),
    ],
    WEI_ERROR,
  )
  .transform(BigInt)
  .refine((value) => value < 2n ** 256n, "is too large");

const calldata = z
  .string()
  .trim()
  .regex(/^(0[xX]([0-9a-fA-F]{2})*)?$/, "must be 0x and an even number of hex digits")
  .transform((text) => text.toLowerCase() || "0x");

const LIMIT_ERROR = `must be a whole number from 1 to ${PAGE_SIZE.most}`;
export const pageQuery = z.object({
  cursor: z.string().max(300).optional().describe("The `nextCursor` of the page before."),
  limit: z.coerce
    .number(LIMIT_ERROR)
    .min(1, LIMIT_ERROR)
    .transform((limit) => Math.min(Math.floor(limit), PAGE_SIZE.most))
    .default(PAGE_SIZE.usual)
    .describe(`How many items a page holds: ${PAGE_SIZE.usual} unless given, and at most ${PAGE_SIZE.most}.`),
});

export const proposalsQuery = ({ states }: Version) =>
  pageQuery.extend({
    state: z
      .preprocess(
        (given) => String(given).split(","),
        z.array(word(states, { canceled: "cancelled", passed: "succeeded" })).max(20),
      )
      .optional()
      .describe("Only proposals in these states, separated by commas."),
    proposer: anyAddress.toLowerCase().optional(),
  });

export const votesQuery = ({ choice }: Version) =>
  pageQuery.extend({
    choice: choice.filter.optional(),
    withReason: z.stringbool({ error: "must be true or false" }).optional().describe("`true` for votes with a reason."),
    order: word(["newest", "oldest", "largest"]).default("newest"),
    format: word(["json", "csv"]).optional().describe("`csv` gives every vote in one file, oldest first."),
  });

const reason = z.string("must be text").trim().max(MAX_REASON, `must be at most ${MAX_REASON} characters`).default("");

export const ballotBody = ({ choice }: Version) =>
  renaming({ choice: choice.otherNames }, z.object({ choice: choice.cast, reason }, "must be a JSON object"));

export const voteBody = ({ choice }: Version) =>
  renaming(
    { voter: ["from", "account", "address"], choice: choice.otherNames },
    z.object(
      {
        voter: account.optional().describe("Or `from`. Without it, only the proposal is checked."),
        choice: choice.cast,
        reason,
      },
      "must be a JSON object",
    ),
  );

// Strict, since a field that was passed over, such as a misspelt `value`, would make another proposal than was meant.
const action = renaming(
  { target: ["to"], calldata: ["data"] },
  z.strictObject({ target: account, value: wei.prefault("0"), calldata: calldata.prefault("0x") }),
);

const upToMost = <Item extends z.ZodType>(item: Item) =>
  z.array(item, "must be a list").max(MAX_ACTIONS, `must have at most ${MAX_ACTIONS} entries`);

const proposalFields = z.strictObject({
  proposer: account.describe("Or `from`. The account that will send the transaction."),
  title: z.string("must be text").trim().optional().describe("Put above the description, as a Markdown heading."),
  description: z.string("must be text").default("").describe("Markdown. With no title, it is used exactly as given."),
  actions: upToMost(action).optional().describe("Leave it out for a proposal that does nothing on the chain."),
  targets: upToMost(account).optional().describe("With `values` and `calldatas`, in place of `actions`."),
  values: upToMost(wei).optional(),
  calldatas: upToMost(calldata).optional(),
});

function contentOf(fields: z.infer<typeof proposalFields>): ProposalContent {
  const { proposer, title, description, targets = [], values, calldatas } = fields;
  const listed = targets.map((target, at) => ({
    target,
    value: values?.[at] ?? 0n,
    calldata: calldatas?.[at] ?? "0x",
  }));
  const calls = fields.actions ?? listed;
  const text = title ? `# ${title.replace(/\s+/g, " ")}\n\n${description}`.trim() : description;
  // Governors refuse a proposal with no action, so one that only asks a question sends its proposer nothing.
  const actions = calls.length > 0 ? calls : [{ target: proposer, value: 0n, calldata: "0x" }];
  return {
    description: `0x${Buffer.from(text).toString("hex")}`,
    actions: actions.map((call) => ({ ...call, signature: "" })),
  };
}

export const proposalBody = renaming(
  { proposer: ["from", "account", "address"] },
  proposalFields
    .refine(({ title, description }) => title || description.trim(), { path: ["description"], error: "is required" })
    .refine(({ actions, targets }) => !(actions && targets), {
      path: ["targets"],
      error: "cannot be given with actions",
    })
    .refine(
      ({ targets = [], values, calldatas }) =>
        [values, calldatas].every((list) => !list || list.length === targets.length),
      {
        path: ["targets"],
        error: "must have as many entries as values and calldatas",
      },
    )
    .transform((fields) => ({ proposer: fields.proposer, content: contentOf(fields) })),
);

/** The address in a path, in lower case. */
export function readAddress(typed: string): Address {
  const { data } = anyAddress.toLowerCase().safeParse(typed);
  if (!data) throw new NotFound("That is not an address. An address is 0x and 40 hex digits.");
  return data;
}
