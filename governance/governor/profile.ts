import type { BasicChoice } from "../ballots/basic.ts";
import type { Contracts } from "../daos/contracts.ts";
import { isWiredAlike } from "../daos/contracts.ts";
import type { Dao, DaoIdentity } from "../daos/dao.ts";
import type { Rules } from "../daos/rules.ts";
import type { Address } from "../hex.ts";
import type { Caveat } from "./caveats.ts";

/** `l1-block` is Arbitrum's: contracts count Ethereum's blocks, while logs carry Arbitrum's. */
export type ClockKind = "timestamp" | "block" | "l1-block";

/** All that is learnt about a governor when it is added. Plain JSON, so that it can be stored. */
export interface GovernorProfile extends Contracts {
  /** The name of one of `chain/dialects/`, and of the one that it is a fork of. */
  dialect: string;
  family?: string;
  /** Which version of that dialect it is, as people say it. */
  version?: string;
  /** Where its code was when it was probed, and how that is read. Absent from what the first release probed. */
  proxy?: { kind: "slot" | "getter" | "beacon"; code: Address } | null;
  /** What the contract calls itself, where that is not its `name` here. */
  alias?: string;
  /** Its proposals are elections, and not for or against anything. */
  elects?: true;
  /** One voter can cast several votes on a proposal, each with a part of their power. */
  partialVotes?: true;
  /** Hostile text. */
  name: string;
  clock: ClockKind;
  ids: "counted" | "hashed";
  choices: BasicChoice[];
  takesReason: boolean;
  /** The choices that count towards quorum. */
  quorumCounts: BasicChoice[] | null;

  caveats: Caveat[];
  /** What the dialect found when it probed the contract, so that it need not ask again. Only `chain/` reads it. */
  features: Record<string, string | number | boolean | null>;
}

/** A governor's present settings. Delay and period are in its own clock's units. */
export interface GovernorRules extends Pick<Rules, "proposalThreshold" | "quorum" | "timelockSeconds" | "totalSupply"> {
  votingDelay: bigint | null;
  votingPeriod: bigint | null;
}

/** The name of the source that follows governors. */
export const GOVERNOR = "governor";

export interface GovernorDao extends Dao {
  profile: GovernorProfile;
  contracts: Contracts;
}

export const isGovernorDao = (dao: Dao): dao is GovernorDao => dao.source === GOVERNOR;

/** For code that is handed only governors. */
export function asGovernorDao(dao: Dao): GovernorDao {
  if (isGovernorDao(dao)) return dao;
  throw new TypeError("This DAO is no governor.");
}

export function governorIdentity(profile: GovernorProfile): DaoIdentity {
  const { chainId, address, timelock, token, name, alias, clock, features, excluded, vaults } = profile;
  return {
    source: GOVERNOR,
    ref: `${chainId}:${address}`,
    name,
    ...(alias && { alias }),
    noun: "governor",
    chainId,
    unit: token,
    contracts: { chainId, address, timelock, token, ...(excluded && { excluded }), ...(vaults && { vaults }) },
    exactTimes: clock === "timestamp",
    ...(features?.membership === "members" && { admitsByVote: true }),
  };
}

const kindOf = ({ dialect, version }: GovernorProfile) => [dialect, version].join();

/** Whether two profiles are of one dialect and version. */
export const isOfOneKind = (a: GovernorProfile, b: GovernorProfile) => kindOf(a) === kindOf(b);

/** Whether what was read or worked out by one profile holds for another. */
export function readsAlike(a: GovernorProfile, b: GovernorProfile): boolean {
  return isWiredAlike(a, b) && isOfOneKind(a, b);
}
