import { z } from "zod";

/* All that Gavel asks the hub. What a stranger can set is read leniently, so that one odd row spoils no answer. */

export const MOST_ROWS = 1000;
export const MOST_SKIPPED = 5000;
export const MOST_IN_LIST = 100;
export const MOST_FIELDS = 5;

/** One root field of a query. Each argument is sent as a variable, with its type. */
export interface Field<Value> {
  name: string;
  args: Record<string, [type: string, value: unknown]>;
  selection: string;
  shape: z.ZodType<Value>;
}

export type Where = Record<string, string | number | boolean | string[]>;

export interface ListOptions {
  first?: number;
  skip?: number;
  orderBy?: string;
  orderDirection?: "asc" | "desc";
}

const text = z.string().catch("");
const amount = z.number().min(0).catch(0);
const flag = z.boolean().catch(false);
const address = z.string().toLowerCase().catch("");
const listOf = <Item extends z.ZodType>(item: Item) => z.array(item).catch([]);
const named = z.object({ id: z.string() });
const strategy = z.object({ name: text, network: text });
const validation = z
  .object({
    name: text,
    params: z
      .object({
        minScore: z.coerce.number().catch(0),
        strategies: z
          .array(z.object({ name: text, params: z.unknown().optional() }))
          .nullable()
          .catch(null),
      })
      .catch({ minScore: 0, strategies: null }),
  })
  .catch({ name: "", params: { minScore: 0, strategies: null } });

function list<Row>(name: string, whereType: string, selection: string, row: z.ZodType<Row>) {
  return (where: Where, options: ListOptions = {}): Field<Row[]> => {
    const { first = MOST_ROWS, skip = 0, orderBy = "created", orderDirection = "desc" } = options;
    return {
      name,
      args: {
        where: [whereType, where],
        first: ["Int!", first],
        skip: ["Int!", skip],
        orderBy: ["String", orderBy],
        orderDirection: ["OrderDirection", orderDirection],
      },
      selection,
      shape: z.array(row),
    };
  };
}

const SPACE = `id name network symbol admins moderators members verified flagged hibernated turbo
  proposalsCount1d proposalsCount30d strategies { name network params } filters { minScore onlyMembers }
  voting { delay period type quorum quorumType privacy hideAbstain } validation { name params } voteValidation { name params }`;
const space = named.extend({
  name: text,
  network: text,
  symbol: text,
  admins: listOf(address),
  moderators: listOf(address),
  members: listOf(address),
  verified: flag,
  flagged: flag,
  hibernated: flag,
  turbo: flag,
  proposalsCount1d: amount,
  proposalsCount30d: amount,
  strategies: listOf(strategy.extend({ params: z.unknown().optional() })),
  filters: z.object({ minScore: amount, onlyMembers: flag }),
  voting: z.object({
    delay: amount,
    period: amount,
    type: text,
    quorum: amount,
    quorumType: text,
    privacy: text,
    hideAbstain: flag,
  }),
  validation,
  voteValidation: validation,
});

/** All that can change in a proposal, or that changes when its text does. */
const STANDING = "id ipfs updated state start end scores scores_total scores_state scores_updated votes flagged";
const standing = named.extend({
  ipfs: text,
  updated: amount,
  state: z.string(),
  start: amount,
  end: amount,
  scores: listOf(amount),
  scores_total: amount,
  scores_state: text,
  scores_updated: amount,
  votes: amount,
  flagged: flag,
});

const PROPOSAL = `${STANDING} space { id } author created type title body discussion choices snapshot network quorum
  quorumType privacy strategies { name network } validation { name params }`;
const proposal = standing.extend({
  space: named,
  author: address,
  created: amount,
  type: text,
  title: text,
  body: text,
  discussion: text,
  choices: listOf(text),
  snapshot: amount,
  network: text,
  quorum: amount,
  quorumType: text,
  privacy: text,
  strategies: listOf(strategy),
  validation,
});

const VOTE = "id voter created choice reason vp";
const vote = named.extend({ voter: address, created: amount, choice: z.unknown(), reason: text, vp: amount });
const message = named.extend({ mci: z.number(), type: text, space: text });

export type HubSpace = z.infer<typeof space>;
export type HubStanding = z.infer<typeof standing>;
export type HubProposal = z.infer<typeof proposal>;
export type HubVote = z.infer<typeof vote> & { proposal?: { id: string } };
export type HubMessage = z.infer<typeof message>;

export const spacesField = list("spaces", "SpaceWhere", SPACE, space);
export const proposalsField = list("proposals", "ProposalWhere", PROPOSAL, proposal);
export const standingsField = list("proposals", "ProposalWhere", STANDING, standing);
export const messagesField = list("messages", "MessageWhere", "id mci type space", message);

/** Enough to tell whether a proposal is known, and to date a block. */
export const stubsField = list(
  "proposals",
  "ProposalWhere",
  "id space { id } created flagged snapshot",
  named.extend({ space: named, created: amount, flagged: flag, snapshot: amount }),
);

/** Enough to tell how a proposal counts voting power. */
export const anchorsField = list(
  "proposals",
  "ProposalWhere",
  "id flagged snapshot strategies { name network params }",
  named.extend({ flagged: flag, snapshot: z.int().min(0).catch(0), strategies: space.shape.strategies }),
);

export const votesField = list<HubVote>("votes", "VoteWhere", VOTE, vote);

/** Naming each vote's proposal costs the hub a further look-up. */
export const mixedVotesField = list<HubVote>(
  "votes",
  "VoteWhere",
  `${VOTE} proposal { id }`,
  vote.extend({ proposal: named }),
);

/** The newest message of the whole log, by which a lagging answer is told. */
export const headField = messagesField({}, { first: 1, orderBy: "mci" });

export const spaceField = (id: string): Field<HubSpace | null> => ({
  name: "space",
  args: { id: ["String!", id] },
  selection: SPACE,
  shape: space.nullable(),
});

/** With no proposal, at the newest block. */
export const powerField = (
  voter: string,
  space: string,
  proposal?: string,
): Field<{ vp: number; vp_state: string }> => ({
  name: "vp",
  args: { voter: ["String!", voter], space: ["String!", space], ...(proposal && { proposal: ["String", proposal] }) },
  selection: "vp vp_state",
  shape: z.object({ vp: z.number().min(0), vp_state: text }),
});

export const optionsField: Field<{ name: string; value: string }[]> = {
  name: "options",
  args: {},
  selection: "name value",
  shape: z.array(z.object({ name: text, value: text })),
};

export const networksField: Field<{ id: string; premium: boolean }[]> = {
  name: "networks",
  args: {},
  selection: "id premium",
  shape: z.array(named.extend({ premium: flag })),
};

/** The body of one request. Each field's answer is under `f` and its place. */
export function requestOf(fields: readonly Field<unknown>[]) {
  const args = fields.flatMap((field, at) =>
    Object.entries(field.args).map(([name, [type, value]]) => ({ variable: `${name}${at}`, type, value })),
  );
  const bracketed = (parts: string[]) => (parts.length > 0 ? `(${parts.join(", ")})` : "");
  const selections = fields.map(({ name, args, selection }, at) => {
    return `f${at}: ${name}${bracketed(Object.keys(args).map((arg) => `${arg}: $${arg}${at}`))} { ${selection} }`;
  });
  return {
    query: `query ${bracketed(args.map(({ variable, type }) => `$${variable}: ${type}`))} { ${selections.join(" ")} }`,
    variables: Object.fromEntries(args.map(({ variable, value }) => [variable, value])),
  };
}
