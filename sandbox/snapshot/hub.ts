import { execute, type GraphQLSchema, Kind, parse, type SelectionSetNode, validate } from "graphql";
import type { Rows, SnapshotWorld } from "./world.ts";

const DAY = 86_400;
const LIMITS = { first: 1000, skip: 5000, list: 100, spaces: 10_000, fields: 5, depth: 5 };
const SIZES = { flagged: [1, 5], default: [3, 15], verified: [10, 50], turbo: [100, 500] };

/** The limits that the hub publishes, and that the sequencer keeps to. */
export const OPTIONS: Record<string, number> = {
  "space.active_proposal_limit_per_author": 10,
  ...Object.fromEntries(
    Object.entries(SIZES).flatMap(([kind, [day = 0, month = 0]]) => [
      [`space.${kind}.proposal_limit_per_day`, day],
      [`space.${kind}.proposal_limit_per_month`, month],
      [`space.${kind}.body_limit`, kind === "turbo" ? 50_000 : 10_000],
      [`space.${kind}.choices_limit`, kind === "turbo" ? 1000 : 20],
    ]),
  ),
};

export const PREMIUM_NETWORKS = ["1", "10", "137", "8453", "42161", "31337"];

interface ListArguments {
  first: number;
  skip: number;
  where?: Record<string, unknown>;
  orderBy?: string;
  orderDirection?: string;
}

export interface Answer {
  status: number;
  body: unknown;
}

const plain = (value: unknown) =>
  typeof value === "string" && /^0x[\da-f]{40}$/i.test(value) ? value.toLowerCase() : value;

const COMPARISONS: Record<string, (gap: number) => boolean> = {
  gt: (gap) => gap > 0,
  gte: (gap) => gap >= 0,
  lt: (gap) => gap < 0,
  lte: (gap) => gap <= 0,
};

function testOf([key, wanted]: [string, unknown]): (row: object) => boolean {
  const [, field = "", operator = ""] = /^(.*?)(?:_(in|gte?|lte?))?$/.exec(key) ?? [];
  const valueIn = (row: object): unknown => Reflect.get(row, field);
  const compare = COMPARISONS[operator];
  if (compare) return (row) => !wanted || compare(Number(valueIn(row)) - Number(wanted));
  const among = new Set([wanted].flat().map(plain));
  return (row) => among.has(plain(valueIn(row)));
}

function select<Row extends { id: string }>(
  rows: Iterable<Row>,
  given: ListArguments,
  orders: string[],
  mostInList: Record<string, number> = {},
): Row[] {
  const { first, skip, where = {}, orderBy = "", orderDirection } = given;
  for (const name of ["first", "skip"] as const) {
    if (given[name] > LIMITS[name])
      throw new Error(`The \`${name}\` argument must not be greater than ${LIMITS[name]}`);
  }
  for (const [name, list] of Object.entries(where)) {
    const most = mostInList[name] ?? LIMITS.list;
    if (Array.isArray(list) && list.length > most)
      throw new Error(`The \`${name}\` argument must not be greater than ${most}`);
  }
  const tests = Object.entries(where).map(testOf);
  const key = orders.includes(orderBy) ? orderBy : (orders[0] ?? "");
  const way = orderDirection === "asc" ? 1 : -1;
  const tieWay = orders.includes("vp") ? way : 1;
  return [...rows]
    .filter((row) => tests.every((test) => test(row)))
    .sort(
      (a, b) => way * (Number(Reflect.get(a, key)) - Number(Reflect.get(b, key))) || tieWay * (a.id < b.id ? -1 : 1),
    )
    .slice(skip, skip + first);
}

function resolvers({ time, stateOf }: SnapshotWorld, { spaces, proposals, votes, messages }: Rows) {
  function spaceOf(id: string) {
    const space = spaces.get(id);
    const since = (seconds: number) => () =>
      [...proposals.values()].filter((one) => one.space === id && one.created > time() - seconds).length;
    return space && { ...space, proposalsCount1d: since(DAY), proposalsCount30d: since(30 * DAY) };
  }

  function proposalOf(id: string) {
    const proposal = proposals.get(id);
    return proposal && spaces.has(proposal.space)
      ? { ...proposal, state: stateOf(proposal), space: () => spaceOf(proposal.space) }
      : null;
  }

  return {
    space: ({ id }: { id: string }) => spaceOf(id),
    proposal: ({ id }: { id: string }) => proposalOf(id),
    spaces: (given: ListArguments) => select(spaces.values(), given, []).map(({ id }) => spaceOf(id)),
    messages: (given: ListArguments) => select(messages, given, ["mci"]),
    options: () => Object.entries(OPTIONS).map(([name, value]) => ({ name, value })),
    networks: () => [...PREMIUM_NETWORKS, "250"].map((id) => ({ id, premium: PREMIUM_NETWORKS.includes(id) })),

    proposals(given: ListArguments) {
      const shown = [...proposals.values()]
        .filter(({ space }) => spaces.has(space))
        .map((one) => ({ ...one, state: stateOf(one) }));
      return select(shown, given, ["created", "updated", "start", "end", "votes"], { space_in: LIMITS.spaces }).map(
        ({ id }) => proposalOf(id),
      );
    },

    votes(given: ListArguments) {
      const only = given.where?.proposal;
      const all = [...votes].flatMap(([id, byVoter]) => (only && only !== id ? [] : [...byVoter.values()]));
      return select(all, given, ["created", "vp"]).map((vote) => ({
        ...vote,
        proposal: () => proposalOf(vote.proposal),
      }));
    },

    vp({ voter, space, proposal }: { voter: string; space: string; proposal?: string }) {
      if (!/^0x[\da-f]{40}$/i.test(voter)) throw new Error("invalid address");
      const holder = proposal ? proposals.get(proposal) : spaces.get(space);
      if (!holder) throw new Error(`${proposal ? "proposal" : "space"} not found`);
      return { vp: holder.powers[voter.toLowerCase()] ?? 0, vp_state: proposal ? "final" : "pending" };
    },
  };
}

function depthOf(set: SelectionSetNode | undefined): number {
  return set
    ? 1 + Math.max(...set.selections.map((one) => (one.kind === Kind.FIELD ? depthOf(one.selectionSet) : 0)))
    : 0;
}

/** Answers one GraphQL request from `rows`, with the hub's limits and its status codes. */
export async function answerQuery(
  schema: GraphQLSchema,
  world: SnapshotWorld,
  rows: Rows,
  body: string,
): Promise<Answer> {
  const refusal = (status: number, message: string) => ({ status, body: { errors: [{ message }] } });
  try {
    const { query, variables: variableValues } = JSON.parse(body);
    const document = parse(query);
    const errors = validate(schema, document);
    if (errors.length > 0) return { status: 400, body: { errors } };
    for (const definition of document.definitions) {
      if (definition.kind !== Kind.OPERATION_DEFINITION) continue;
      if (depthOf(definition.selectionSet) > LIMITS.depth + 1)
        return refusal(400, `exceeds maximum operation depth of ${LIMITS.depth}`);
      if (definition.selectionSet.selections.length > LIMITS.fields)
        return refusal(500, `exceeds the maximum number of root selections: ${LIMITS.fields}`);
    }
    const result = await execute({ schema, document, variableValues, rootValue: resolvers(world, rows) });
    return { status: result.data ? 200 : 500, body: result };
  } catch (error) {
    return refusal(400, String(error));
  }
}
