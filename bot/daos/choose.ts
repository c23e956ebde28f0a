import type { Dao, Follow } from "../../governance/daos/dao.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Proposal } from "../../governance/proposals/known-proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Context } from "../runtime/context.ts";

const plain = (text: string) => text.normalize("NFKC").trim().toLowerCase().replace(/\s+/g, " ");

/** How the `dao` option and the API name a DAO. */
export function daoRef({ chainId, address }: GovernorProfile): string {
  return `${chainId}:${address}`;
}

/** A DAO's page on the dashboard. */
export function daoPath({ profile }: Pick<Dao, "profile">): string {
  return `/daos/${daoRef(profile)}`;
}

/** A proposal's page on the dashboard. */
export function proposalPath({ dao, id }: Pick<Proposal, "dao" | "id">): string {
  return `${daoPath(dao)}/proposals/${id}`;
}

/** Those that a half-typed name or address could mean. */
export function matchingFollows(follows: Follow[], typed: string): Follow[] {
  const text = plain(typed);
  const names = ({ dao: { profile } }: Follow) => [plain(profile.name), profile.address, daoRef(profile)];
  const exact = follows.filter((follow) => names(follow).includes(text));
  if (exact.length > 0) return exact;
  // A suggestion's label begins with the name, and comes back as text if the member edits the command.
  const matches = (name: string) => name.includes(text) || text.startsWith(`${name} ·`);
  return follows.filter(
    (follow) => matches(plain(follow.dao.profile.name)) || follow.dao.profile.address.startsWith(text),
  );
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

/** The one DAO that a command is about. */
export async function chooseFollow(context: Context, guildId: string, typed: string | null): Promise<Follow> {
  const [follow, ...others] = await followsFor(context, guildId, typed);
  if (others.length > 0) throw new Refusal("This server follows several DAOs. Say which, with the dao option.");
  return follow;
}
