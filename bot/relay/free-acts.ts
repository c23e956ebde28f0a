import type { SignableCall } from "../../chain/typed-data.ts";
import { signableDelegation } from "../../chain/voting-token.ts";
import type { Job } from "../../db/stores/relays.ts";
import { choiceWords } from "../../governance/ballots/ballot.ts";
import { contractsOf, type Dao, formatPower, tokenOf } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { changeOf } from "../joining/intents/delegate.ts";
import type { Link } from "../links/intent.ts";
import { linkedDao } from "../links/linked-dao.ts";
import { chainOf } from "../runtime/context.ts";
import { storedProposal } from "../sources/proposals.ts";
import { type BotContext, sourceOf } from "../sources/source.ts";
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
function requirePower({ minPower }: RelayOptions, dao: Dao, kind: FreeAct["kind"], power: bigint | null): void {
  if (power === null) throw new Refusal(`Gavel cannot read this account's voting power, which a free ${kind} needs.`);
  const scaled = amountFor(minPower, contractsOf(dao).address) * 10n ** BigInt(dao.unit?.decimals ?? 0);
  const least = (scaled + ONE_TOKEN - 1n) / ONE_TOKEN || 1n;
  if (power < least) throw new Refusal(`A free ${kind} needs at least ${formatPower(dao, least)}.`);
}

const wasPaidFor = ({ state }: Job) => state === "mined" || state === "final";

export async function freeVote(context: BotContext, { intent }: Link<"vote">, account: Address): Promise<FreeAct> {
  const { proposalKey, choice, reason } = intent;
  const proposal = await storedProposal(context, proposalKey);
  const { dao } = proposal;
  const source = sourceOf(context, dao);
  const signableWith = async (text: string) => {
    const casting = source.cast(context, proposal, { choice, reason: text });
    return casting.by === "transaction" ? casting.signable(account) : null;
  };
  return {
    kind: "vote",
    dao,
    label: `Vote ${choiceWords(proposal.ballot, choice)}`,
    actKey: `vote:${proposalKey}:${account}`,
    // OpenZeppelin 5 numbers an account's ballots, so the next can only be signed once the last has landed.
    conflictKey: `vote:${dao.ref}:${account}`,
    objection: (earlier) =>
      earlier.some(wasPaidFor) ? "This account has had its one free vote on this proposal." : null,

    async prepare(options) {
      const power = await source.power(context, proposal, account);
      // Some forks do not tell the power at their snapshot. Today's is the next best guard,
      // but the same tokens pass it again in another account.
      requirePower(options, dao, "vote", power ?? (await source.holding(context, dao, account)).votes);
      const signable = await signableWith(reason);
      if (signable) {
        if (power === null) return { signable, note: null, share: "repeatable" };
        return { signable, note: `You vote with ${formatPower(dao, power)}.`, share: "votes" };
      }
      if (reason && (await signableWith(""))) {
        throw new Refusal("In this DAO a free vote cannot carry a reason. For a free one, use /vote again without it.");
      }
      throw new Refusal(`This DAO's ${dao.noun} cannot take a free vote from this wallet.`);
    },
  };
}

export async function freeDelegation(context: BotContext, link: Link<"delegate">, account: Address): Promise<FreeAct> {
  const dao = await linkedDao(context, link.intent);
  const token = tokenOf(dao);
  const to = link.intent.delegatee ?? account;
  const actKey = `delegation:${dao.chainId}:${token?.address}:${account}`;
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
      const holding = await sourceOf(context, dao).holding(context, dao, account);
      const note = changeOf(dao, account, holding, to);
      if (holding.delegate === to) throw new Refusal(note);
      requirePower(options, dao, "delegation", holding.balance);
      const signable =
        token && (await signableDelegation(chainOf(context, dao), token.address, { account, delegate: to, expiry }));
      if (signable) return { signable, note, share: "repeatable" };
      throw new Refusal("This DAO's token cannot take a free delegation from this wallet.");
    },
  };
}
