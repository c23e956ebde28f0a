import type { SignableCall } from "../../chain/governor.ts";
import type { Job } from "../../db/stores/relays.ts";
import { type Dao, formatPower } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { CHOICE_NAMES } from "../../governance/proposals/outcome.ts";
import { Refusal } from "../../governance/refusal.ts";
import { changeOf } from "../joining/intents/delegate.ts";
import { linkedDao } from "../joining/linked-dao.ts";
import type { Link } from "../links/intent.ts";
import { type Context, governorOf } from "../runtime/context.ts";
import type { SteadyContext } from "../runtime/steady-clock.ts";
import { storedProposal } from "../sources/governor/current.ts";
import { amountFor, type RelayOptions } from "./options.ts";

const WEEK_MS = 7 * 86_400_000;
const ONE_TOKEN = 10n ** 18n;

/** Something that one account can do by signing, with Gavel paying. */
export interface FreeAct extends Pick<Job, "actKey" | "conflictKey"> {
  kind: "vote" | "delegation";
  dao: Dao;
  label: string;
  /** Why the account has had its share, given the earlier jobs for this act. */
  objection(earlier: Job[]): string | null;
  /** What to sign, and what that does. Throws a `Refusal` if it cannot be free. `expiry` is in Unix seconds. */
  prepare(
    options: RelayOptions,
    expiry: number,
  ): Promise<{ signable: SignableCall; note: string | null; share: Job["share"] }>;
}

/** Accounts cost nothing to make, so without this anyone could spend the whole budget on empty votes. */
function requirePower({ minPower }: RelayOptions, { profile }: Dao, kind: FreeAct["kind"], power: bigint | null): void {
  if (power === null) throw new Refusal(`Gavel cannot read this account's voting power, which a free ${kind} needs.`);
  const scaled = amountFor(minPower, profile.address) * 10n ** BigInt(profile.token?.decimals ?? 0);
  const least = (scaled + ONE_TOKEN - 1n) / ONE_TOKEN || 1n;
  if (power < least) throw new Refusal(`A free ${kind} needs at least ${formatPower(profile, least)}.`);
}

const wasPaidFor = ({ state }: Job) => state === "mined" || state === "final";

export async function freeVote(context: Context, { intent }: Link<"vote">, account: Address): Promise<FreeAct> {
  const { proposalKey, choice, reason } = intent;
  const { dao, id, voteStart } = await storedProposal(context, proposalKey);
  const { profile } = dao;
  return {
    kind: "vote",
    dao,
    label: `Vote ${CHOICE_NAMES[choice]}`,
    actKey: `vote:${proposalKey}:${account}`,
    // OpenZeppelin 5 numbers an account's ballots, so the next can only be signed once the last has landed.
    conflictKey: `vote:${profile.chainId}:${profile.address}:${account}`,
    objection: (earlier) =>
      earlier.some(wasPaidFor) ? "This account has had its one free vote on this proposal." : null,

    async prepare(options) {
      const governor = governorOf(context, dao);
      const power = await governor.powerAt(account, voteStart);
      // Some forks, as that of Nouns, do not tell the power at their snapshot. Today's is the next best guard,
      // but the same tokens pass it again in another account.
      requirePower(options, dao, "vote", power ?? (await governor.holding(account)).votes);
      const signable = await governor.ballot(id, choice, reason, account);
      if (signable) {
        if (power === null) return { signable, note: null, share: "repeatable" };
        return { signable, note: `You vote with ${formatPower(profile, power)}.`, share: "votes" };
      }
      if (reason && (await governor.ballot(id, choice, "", account))) {
        throw new Refusal("In this DAO a free vote cannot carry a reason. For a free one, use /vote again without it.");
      }
      throw new Refusal("This DAO's governor cannot take a free vote from this wallet.");
    },
  };
}

export async function freeDelegation(
  context: SteadyContext,
  link: Link<"delegate">,
  account: Address,
): Promise<FreeAct> {
  const dao = await linkedDao(context, link.intent);
  const { profile } = dao;
  const to = link.intent.delegatee ?? account;
  const actKey = `delegation:${profile.chainId}:${profile.token?.address}:${account}`;
  const isRecent = (job: Job) => wasPaidFor(job) && context.steady() - job.createdAt < WEEK_MS;
  return {
    kind: "delegation",
    dao,
    label: "Delegate",
    actKey,
    conflictKey: actKey,
    objection: (earlier) =>
      earlier.some(isRecent) ? "This account has had its one free delegation of the week." : null,

    async prepare(options, expiry) {
      const governor = governorOf(context, dao);
      const holding = await governor.holding(account);
      const note = changeOf(profile, account, holding, to);
      if (holding.delegate === to) throw new Refusal(note);
      requirePower(options, dao, "delegation", holding.balance);
      const signable = await governor.delegation(account, to, expiry);
      if (signable) return { signable, note, share: "repeatable" };
      throw new Refusal("This DAO's token cannot take a free delegation from this wallet.");
    },
  };
}
