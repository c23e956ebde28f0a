import { type Activity, expectedCalls, GOAL } from "../bot/sources/governor/sync/expected-calls.ts";
import { MOST_HISTORY_CALLS } from "../bot/sources/governor/sync/history-cost.ts";
import { addTraffic, callsIn, priceOf, shareOfAllowance, type Tariff } from "../chain/free-plans.ts";
import { describeChain } from "../chain/known-chains.ts";
import { checkFollowing, setupOf } from "../cli/doctor/check-following.ts";
import { type Months, runMonths } from "./plans/run-months.ts";
import { OFFERS } from "./plans/watched-bot.ts";
import { count } from "./support/figures.ts";
import type { Bench, Row } from "./support/measure.ts";

const CHAIN_IDS = [1, 8453, 42161];
const AUDIT_ROUNDS = 3;
/** How far the doctor's estimate may be from what was measured. */
const NEAR = 0.15;
const ACTIVITIES: Activity[] = ["idle", "busy"];

const percent = (share: number) => `${Math.round(share * 100)}%`;
const signed = (share: number) => `${share < 0 ? "−" : "+"}${percent(Math.abs(share))}`;

/** With what is paid once. Where ranges are narrow, that includes the longest history that is read unasked. */
function firstMonthShare(months: Months, tariff: Tariff, activity: Activity): number {
  const history = Number.isFinite(months.offer.plan.widestRange) ? MOST_HISTORY_CALLS : 0;
  const once = addTraffic([1, months.start], [history, { calls: { eth_getLogs: 1 } }]);
  return shareOfAllowance(tariff, months[activity]) + priceOf(tariff, once) / tariff.allowance;
}

function rowOf(chainId: number, months: Months): Row {
  const { offer, node, slowestCardMs } = months;
  const { name, tariff } = offer.plan;
  const figures = ACTIVITIES.map((activity) => {
    const [measured, expected] = [months[activity], expectedCalls(setupOf(chainId, [node], {}), activity)];
    const off = tariff ? priceOf(tariff, expected) / priceOf(tariff, measured) : callsIn(expected) / callsIn(measured);
    const share = tariff ? firstMonthShare(months, tariff, activity) : 0;
    const cost = `${count(callsIn(measured) / 1000)}k calls${tariff ? `, ${percent(share)}` : ""}`;
    return { share, off: off - 1, text: `${activity} ${cost} (doctor ${signed(off - 1)})` };
  });
  const isOver = figures.some(({ share }) => share > GOAL.share);
  const isNamed = checkFollowing(chainId, [node], {}).some(
    ({ level, text }) => level === "warn" && text.includes(`${name}'s free plan`),
  );
  // Only a node that offers neither feed may cost more, and then the doctor has to say so.
  const mayBeOver = offer.access === "no filters";
  const allowance = mayBeOver ? "Half the allowance, or a warning; " : "Half the allowance; ";
  const card = Number.isFinite(slowestCardMs) ? `card in ${Math.ceil(slowestCardMs / 1000)} s` : "no card";
  const warning = isNamed ? "; doctor warns" : "";
  return {
    measure: `${describeChain(chainId).name}, ${name}, ${offer.access}`,
    target: `${tariff ? allowance : ""}${GOAL.cardMs / 1000} s; doctor within ${percent(NEAR)}`,
    result: `${figures.map(({ text }) => text).join("; ")}; ${card}${warning}`,
    holds:
      (mayBeOver ? isNamed || !isOver : !isOver && !isNamed) &&
      slowestCardMs <= GOAL.cardMs &&
      figures.every(({ off }) => Math.abs(off) <= NEAR),
  };
}

export async function measurePlans(bench: Bench): Promise<Row[]> {
  const rows: Row[] = [];
  for (const chainId of CHAIN_IDS) {
    const measured = await runMonths(chainId, OFFERS, bench.size(AUDIT_ROUNDS));
    rows.push(...measured.map((months) => rowOf(chainId, months)));
  }
  return rows;
}
