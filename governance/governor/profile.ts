import type { BasicChoice } from "../ballots/basic.ts";
import type { Contracts } from "../daos/contracts.ts";
import type { Dao, DaoIdentity } from "../daos/dao.ts";
import type { Rules } from "../daos/rules.ts";
import type { Caveat } from "./caveats.ts";

export type DialectName = "oz5" | "oz4" | "bravo" | "alpha";

/** `l1-block` is Arbitrum's: contracts count Ethereum's blocks, while logs carry Arbitrum's. */
export type ClockKind = "timestamp" | "block" | "l1-block";

/** All that is learnt about a governor when it is added. Plain JSON, so that it can be stored. */
export interface GovernorProfile extends Contracts {
  dialect: DialectName;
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

export function governorIdentity({
  chainId,
  address,
  timelock,
  token,
  name,
  clock,
  features,
}: GovernorProfile): DaoIdentity {
  return {
    source: GOVERNOR,
    ref: `${chainId}:${address}`,
    name,
    noun: "governor",
    chainId,
    unit: token,
    contracts: { chainId, address, timelock, token },
    exactTimes: clock === "timestamp",
    ...(features?.membership === "members" && { admitsByVote: true }),
  };
}
