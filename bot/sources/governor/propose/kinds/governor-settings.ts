import { readerOf } from "../../../../../chain/abi.ts";
import { dialectOf } from "../../../../../chain/dialects/dialects.ts";
import { secondsPerTick } from "../../../../../chain/governor-clock.ts";
import { callAction } from "../../../../../chain/propose/propose-call.ts";
import { governorSetter } from "../../../../../chain/propose/setters.ts";
import { formatPower } from "../../../../../governance/daos/dao.ts";
import { BASIS_POINTS } from "../../../../../governance/daos/rules.ts";
import { parseAmount } from "../../../../../governance/input/parse-amount.ts";
import { parseDuration } from "../../../../../governance/input/parse-duration.ts";
import type { Action } from "../../../../../governance/proposals/proposal.ts";
import { Refusal } from "../../../../../governance/refusal.ts";
import type { Request } from "../request.ts";

/** The action that gives a setting this value. `null` where the DAO has no such setting. */
export type Setter = (request: Request, typed: string) => Promise<Action | null>;

/** A percentage as a numerator over `denominator`. It is never rounded. */
export function readPercent(typed: string, denominator: bigint): bigint {
  const points = parseAmount(typed, { decimals: 2, symbol: "%" });
  if (points > BASIS_POINTS) throw new Refusal("Give a percentage from 0 to 100.");
  if ((points * denominator) % BASIS_POINTS === 0n) return (points * denominator) / BASIS_POINTS;
  throw new Refusal(`This governor counts in steps of ${100 / Number(denominator)}%. Round it to one.`);
}

/** A duration in the governor's own clock. Where that counts blocks, it is reckoned at their measured pace. */
async function readSpan({ chain, dao }: Request, typed: string): Promise<bigint> {
  const { clock } = dao.profile;
  if (clock === "timestamp") return BigInt(parseDuration(typed));
  if (/blocks?$/i.test(typed)) return parseAmount(typed.replace(/blocks?$/i, ""), { decimals: 0 });
  const seconds = parseDuration(typed);
  return BigInt(Math.ceil(seconds / (await secondsPerTick(chain, clock))));
}

function set({ dao: { profile } }: Request, name: Parameters<typeof governorSetter>[1], value: bigint): Action | null {
  const setter = governorSetter(profile, name);
  if (!setter) return null;
  const { signature, bits } = setter;
  if (value >= 2n ** BigInt(bits)) throw new Refusal("That is more than the governor can store.");
  return callAction(profile.address, signature, value);
}

/** The function that takes a setting as a share of the supply, if this governor keeps it so. */
async function shareSetter({ chain, dao: { profile } }: Request, name: "threshold" | "quorum"): Promise<string | null> {
  const share = dialectOf(profile).traits.shares?.[name];
  return share && (await readerOf(chain, profile.address).has(`${share.getter}()`)) ? `${share.setter}(uint256)` : null;
}

export const votingDelay: Setter = async (request, typed) =>
  set(request, "VotingDelay", await readSpan(request, typed));

export const votingPeriod: Setter = async (request, typed) =>
  set(request, "VotingPeriod", await readSpan(request, typed));

export const threshold: Setter = async (request, typed) => {
  const { address, token } = request.dao.profile;
  const asShare = await shareSetter(request, "threshold");
  if (asShare) {
    if (!typed.endsWith("%")) throw new Refusal("This DAO's threshold is a share of the supply. Write it like 0.5%.");
    return callAction(address, asShare, readPercent(typed, BASIS_POINTS));
  }
  if (!token) throw new Refusal("Gavel does not know this DAO's token, or its decimals. Use /propose call.");
  const votes = parseAmount(typed, token);
  const supply = await readerOf(request.chain, token.address).uint("totalSupply()");
  if (supply !== null && votes > supply) {
    throw new Refusal(
      `There are only ${formatPower(request.dao, supply)} in all, so nobody could propose again. Give less.`,
    );
  }
  return set(request, "ProposalThreshold", votes);
};

export const quorum: Setter = async (request, typed) => {
  const { profile } = request.dao;
  if (dialectOf(profile).traits.quorumByType) return null;
  const denominator = await readerOf(request.chain, profile.address).uint("quorumDenominator()");
  if (denominator)
    return callAction(profile.address, "updateQuorumNumerator(uint256)", readPercent(typed, denominator));
  const asShare = await shareSetter(request, "quorum");
  return asShare ? callAction(profile.address, asShare, readPercent(typed, BASIS_POINTS)) : null;
};

export const timelockDelay: Setter = async ({ chain, dao }, typed) => {
  const { timelock } = dao.profile;
  if (!timelock) return null;
  const name = (await readerOf(chain, timelock).has("GRACE_PERIOD()")) ? "setDelay" : "updateDelay";
  return callAction(timelock, `${name}(uint256)`, parseDuration(typed));
};
