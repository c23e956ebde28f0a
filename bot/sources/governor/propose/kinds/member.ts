import { knownKind, numbersOf } from "../../../../../chain/membership/kind.ts";
import { callAction } from "../../../../../chain/propose/propose-call.ts";
import { readAccount } from "../../../../../chain/read-account.ts";
import type { GovernorProfile } from "../../../../../governance/governor/profile.ts";
import { type Address, shortAddress } from "../../../../../governance/hex.ts";
import { Impossible } from "../../../../../governance/proposals/draft.ts";
import { Refusal, within } from "../../../../../governance/refusal.ts";
import { plural } from "../../../../../governance/text/format.ts";
import { checkCount, type Plan, type Request, required } from "../request.ts";

interface Change {
  signature: string;
  flag?: boolean;
  /** The view that tells whether the change has been made already, its answer if so, and that in words. */
  done?: [view: string, answer: bigint, words: string];
}

const SEATS: Record<string, Change> = {
  add: { signature: "addMembers(address[])", done: ["isMember", 1n, "is already a member"] },
  remove: { signature: "removeMembers(address[])", done: ["isMember", 0n, "is not a member"] },
};
const PLACES: Record<string, Change> = {
  add: { signature: "addToAllowlist(address[])", done: ["isAllowlisted", 1n, "is already on the allowlist"] },
  remove: { signature: "removeFromAllowlist(address[])", done: ["isAllowlisted", 0n, "is not on the allowlist"] },
};
const BLOCKS: Record<string, Change> = {
  block: { signature: "setBlocked(address[],bool)", flag: true, done: ["isBlocked", 1n, "is already blocked"] },
  unblock: { signature: "setBlocked(address[],bool)", flag: false, done: ["isBlocked", 0n, "is not blocked"] },
};
const MINTS: Record<string, Change> = { mint: { signature: "mint(address[])" } };

/** The contract that keeps a DAO's list of members. It is known without asking the chain. */
export function memberListOf(profile: GovernorProfile) {
  const { token } = profile;
  const kind = knownKind(profile);
  if (!token || !kind)
    throw new Impossible("Gavel knows no member list in this DAO. If it has one, use /propose call.");
  if (kind === "stake") throw new Impossible("Anyone who stakes is a member of this DAO, so it has no list to change.");
  return { token, kind };
}

/** What the `action` option comes to in this DAO. */
export async function memberChange({ chain, dao, options: { action } }: Request): Promise<Change> {
  const { token, kind } = memberListOf(dao.profile);
  if (!action) throw new Refusal("action: This is missing. Fill it in.");
  const places = kind !== "members" && (await numbersOf(chain, token.address)("allowlistEnabled()")) === 1n;
  const changes = kind === "members" ? SEATS : { ...(places && PLACES), ...BLOCKS, ...(kind === "nft" && MINTS) };
  const change = Object.hasOwn(changes, action) && changes[action];
  if (change) return change;
  const why = kind === "members" ? "admits members only by vote" : `has ${places ? "an" : "no"} allowlist`;
  throw new Refusal(`action: This DAO ${why}. Choose one of: ${Object.keys(changes).join(", ")}.`);
}

/** Changes who belongs to one of Gavel's own DAOs, or who may join it. */
export async function planMembers(request: Request): Promise<Plan> {
  const { token } = memberListOf(request.dao.profile);
  const read = numbersOf(request.chain, token.address);
  const { signature, flag, done } = await memberChange(request);
  const notes: string[] = [];
  const accounts = await required(request, "accounts", async (typed) => {
    const listed: Address[] = [];
    for (const account of await readAccounts(request, typed)) {
      const isDone = done && (await read(`${done[0]}(address)`, account)) === done[1];
      // An election may well return those who already sit.
      if (isDone && !request.options.elected) throw new Refusal(`${shortAddress(account)} ${done[2]}. Take it out.`);
      if (isDone) notes.push(`${shortAddress(account)} ${done[2]}, and is left out.`);
      else listed.push(account);
    }
    if (listed.length === 0) throw new Refusal(`Each of these ${done?.[2]}, so there is nothing to propose.`);
    if (SEATS.remove?.signature === signature) await checkEnoughStay(request, token.address, listed.length);
    return listed;
  });
  return { notes, actions: [callAction(token.address, signature, accounts, ...(flag === undefined ? [] : [flag]))] };
}

/** The contracts of the first release would carry it out, and lock their treasury for good. */
async function checkEnoughStay({ chain, dao }: Request, token: Address, leaving: number): Promise<void> {
  const [members, threshold] = await Promise.all([
    numbersOf(chain, token)("totalSupply()"),
    numbersOf(chain, dao.profile.address)("proposalThreshold()"),
  ]);
  const staying = members - BigInt(leaving);
  if (staying === 0n) throw new Refusal("That would leave no member, and nobody could vote again. Keep one.");
  if (staying >= threshold) return;
  throw new Refusal(
    `That would leave ${plural(staying, "member")}, and proposing takes ${threshold} votes, so nobody could propose again. Lower the threshold first.`,
  );
}

async function readAccounts({ context, chain }: Request, typed: string): Promise<Address[]> {
  const names = typed.split(/[\s,;]+/).filter(Boolean);
  if (names.length === 0) throw new Refusal("Give at least one address or ENS name.");
  checkCount(names.length, "accounts");
  const accounts = new Set<Address>();
  for (const name of names)
    accounts.add(await within(`"${name.slice(0, 50)}"`, () => readAccount(context, chain, name)));
  return [...accounts];
}
