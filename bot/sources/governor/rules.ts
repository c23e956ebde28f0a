import { readerOf } from "../../../chain/abi.ts";
import { dialectOf } from "../../../chain/dialects/dialects.ts";
import { secondsPerTick } from "../../../chain/governor-clock.ts";
import { basicOptions } from "../../../governance/ballots/basic.ts";
import type { Rules } from "../../../governance/daos/rules.ts";
import type { GovernorDao } from "../../../governance/governor/profile.ts";
import type { Context } from "../../runtime/context.ts";
import { chainOf } from "../../runtime/context.ts";
import { governorOf } from "./current.ts";

/** A governor's rules as they are now. */
export async function readRules(context: Context, dao: GovernorDao): Promise<Rules> {
  const { profile } = dao;
  const chain = chainOf(context, dao);
  const rules = await governorOf(context, dao).rules();
  const pace = await secondsPerTick(chain, profile.clock);
  const span = (ticks: bigint | null) => (ticks === null ? null : { ticks, seconds: Math.round(Number(ticks) * pace) });
  const governor = readerOf(chain, profile.address);
  const flag = (getter: string) => governor.uint(getter).then((value) => (value === null ? null : value === 1n));
  return {
    ...rules,
    votingDelay: span(rules.votingDelay),
    votingPeriod: span(rules.votingPeriod),
    exceedsThreshold: dialectOf(profile).traits.mustExceedThreshold,
    quorumCounts: profile.quorumCounts && basicOptions(profile.quorumCounts),
    absoluteMajority: await flag("absoluteMajority()"),
    earlyClose: await flag("earlyClose()"),
  };
}
