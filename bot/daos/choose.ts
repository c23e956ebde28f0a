import { addressOrRef, type Follow, nameAmong } from "../../governance/daos/dao.ts";
import { Refusal } from "../../governance/refusal.ts";
import { comparable } from "../../governance/text/cut.ts";
import type { Context } from "../runtime/context.ts";

/** Those that a half-typed name or address could mean. */
export function matchingFollows(follows: Follow[], typed: string): Follow[] {
  const text = comparable(typed);
  const names = ({ dao }: Follow) => [comparable(dao.name), addressOrRef(dao), dao.ref];
  const exact = follows.filter((follow) => names(follow).includes(text));
  if (exact.length > 0) return exact;
  // A suggestion's label begins with the name, and comes back as text if the member edits the command.
  const matches = (name: string) => name.includes(text) || text.startsWith(`${name} ·`);
  const all = follows.map(({ dao }) => dao);
  const isCalled = ({ dao }: Follow) =>
    [dao.name, dao.alias ?? dao.name, nameAmong(dao, all)].map(comparable).some(matches);
  return follows.filter((follow) => isCalled(follow) || addressOrRef(follow.dao).startsWith(text));
}

/** The DAOs of a server that the `dao` option leaves in question: all of them if it is empty, and never none. */
export async function followsFor(
  { db }: Context,
  guildId: string,
  typed: string | null,
): Promise<[Follow, ...Follow[]]> {
  const follows = await db.follows.inServer(guildId);
  if (follows.length === 0) throw new Refusal("This server follows no DAO yet. A moderator can add one with /dao add.");
  const [first, ...others] = matchingFollows(follows, typed ?? "");
  if (!first) throw new Refusal("This server follows no DAO by that name or address. Pick one of the suggestions.");
  return [first, ...others];
}

/** The one DAO that a command is about. Where only a pair is in question, `stage` says which of the two. */
export async function chooseFollow(
  context: Context,
  guildId: string,
  typed: string | null,
  stage: "check" | "binding" = "binding",
): Promise<Follow> {
  const follows = await followsFor(context, guildId, typed);
  const check =
    follows.length === 2 ? follows.find(({ partOf }) => follows.some(({ dao }) => dao.id === partOf)) : undefined;
  const [follow = follows[0], ...others] = check
    ? follows.filter((one) => (one === check) === (stage === "check"))
    : follows;
  if (others.length > 0) throw new Refusal("This server follows several DAOs. Say which, with the dao option.");
  return follow;
}

/** Where a command was run, and what its `dao` option says. */
export interface Scope {
  guildId: string;
  dao: string | null;
  /** Whether whoever ran it can see a channel. */
  sees(channelId: string): boolean;
  onlyPolls?: true;
}

/** What holds the polls that are in question. With a DAO named, they are those that concern it. */
export async function pollsFor({ db }: Context, { guildId, dao, sees }: Scope): Promise<Follow[]> {
  const seen = (await db.follows.ownIn(guildId)).filter(({ dao: { own } }) => own && sees(own.channelId));
  if (!dao?.trim() || seen.length === 0) return seen;
  const named = matchingFollows(await db.follows.inServer(guildId), dao).map((follow) => follow.dao.ref);
  return seen.filter(({ dao: { own } }) => own?.about && named.includes(own.about.ref));
}
