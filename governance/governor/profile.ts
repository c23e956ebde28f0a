import type { Contracts } from "../daos/contracts.ts";
import type { Choice } from "../proposals/proposal.ts";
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
  choices: Choice[];
  takesReason: boolean;
  /** The choices that count towards quorum. */
  quorumCounts: Choice[] | null;

  caveats: Caveat[];
  /** What the dialect found when it probed the contract, so that it need not ask again. Only `chain/` reads it. */
  features: Record<string, string | number | boolean | null>;
}

/** A governor's present settings. Delay and period are in its own clock's units. */
export interface GovernorRules {
  votingDelay: bigint | null;
  votingPeriod: bigint | null;
  proposalThreshold: bigint | null;
  quorum: bigint | null;
  timelockSeconds: number | null;
  totalSupply: bigint | null;
}
