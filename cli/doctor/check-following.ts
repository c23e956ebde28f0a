import {
  dailyCallsNeeded,
  expectedCalls,
  GOAL,
  type Setup,
  slowestCardMs,
} from "../../bot/sources/governor/sync/expected-calls.ts";
import type { Way } from "../../bot/sources/governor/sync/pace.ts";
import { callsIn, FREE_PLANS, type FreePlan, PLANS_AS_OF, shareOfAllowance } from "../../chain/free-plans.ts";
import { describeChain, isLocalChain } from "../../chain/known-chains.ts";
import type { Config } from "../config.ts";
import { type Finding, findingsOn } from "./finding.ts";
import type { Probe } from "./probe-node.ts";

export type Settings = Partial<Pick<Config, "POLL_INTERVAL_MS" | "RPC_DAILY_CALLS" | "CONFIRMATIONS">>;

/** A URL by its place in the setting, and what it can do. */
export interface Node extends Probe {
  label: string;
}

const WAYS: Record<Way, string> = { subscription: "a subscription", filter: "a filter", ranges: "ranges of blocks" };
const A_BETTER_URL = "Add a URL that offers filters, or a wss:// one, to RPC_URL.";

const figure = (number: number, options: Intl.NumberFormatOptions = { maximumSignificantDigits: 2 }) =>
  number.toLocaleString("en-US", options);
const percent = (share: number) => figure(share, { style: "percent" });
const widestOf = (nodes: Node[]) => nodes.toSorted((a, b) => Math.sign(b.widestRange - a.widestRange) || 0)[0];

/** Which URL gets which work. Among equals it is the first, as in the pool. */
function shareOut(nodes: Node[]) {
  const [subscriber, filterer] = [nodes.find((node) => node.subscription), nodes.find((node) => node.filter)];
  const way: Way = subscriber ? "subscription" : filterer ? "filter" : "ranges";
  return {
    way,
    follower: subscriber ?? filterer ?? widestOf(nodes),
    history: widestOf(nodes.filter((node) => node.oldLogs)),
    oldState: nodes.find((node) => node.oldState),
  };
}

/** How a chain with these URLs will be followed. */
export function setupOf(chainId: number, nodes: Node[], settings: Settings): Setup {
  return {
    chainId,
    way: shareOut(nodes).way,
    widestRange: Math.max(...nodes.map((node) => node.widestRange)),
    isPruned: !nodes.some((node) => node.oldLogs),
    pollMs: settings.POLL_INTERVAL_MS,
    dailyCalls: settings.RPC_DAILY_CALLS,
    confirmations: settings.CONFIRMATIONS,
  };
}

function checkWork(name: string, nodes: Node[]): Finding[] {
  const { ok, warn } = findingsOn("Following");
  const { way, follower, history, oldState } = shareOut(nodes);
  const work = Object.entries({
    "Blocks and calls": nodes[0],
    "Wide ranges": widestOf(nodes),
    "Old logs": history,
    "Old state": oldState,
  }).map(([kind, node]) => `${kind}: ${node?.label ?? "none"}.`);
  const findings = [ok(`${name} is followed by ${WAYS[way]}, on ${follower?.label}.`)];
  if (nodes.length > 1) findings.push(ok(`${name}. ${work.join(" ")}`));
  if (history) return findings;
  const lost = "so past proposals, and what happens while Gavel is down, cannot be read";
  return [...findings, warn(`No URL has the old logs of ${name}, ${lost}. Add one that has them to RPC_URL.`)];
}

/** Each plan is priced with its own widest range. */
function checkPlan(name: string, setup: Setup, { name: plan, widestRange, tariff }: FreePlan): Finding[] {
  if (!tariff) return [];
  const { ok, warn } = findingsOn("RPC calls");
  const share = (activity: "idle" | "busy", changed: Partial<Setup> = {}) =>
    shareOfAllowance(tariff, expectedCalls({ ...setup, widestRange, isPruned: false, ...changed }, activity));
  const allowance = `${figure(tariff.allowance)} ${tariff.unit} a ${tariff.per}`;
  const text = `${name} on ${plan}'s free plan: ${percent(share("idle"))} idle, ${percent(share("busy"))} busy, of ${allowance}.`;
  // A URL that searches more than the plan allows is on another.
  if (share("busy") <= GOAL.share || setup.widestRange > widestRange) return [ok(text)];
  const remedy =
    setup.pollMs !== undefined && share("busy", { pollMs: undefined }) <= GOAL.share
      ? "Leave POLL_INTERVAL_MS out."
      : setup.way === "ranges"
        ? A_BETTER_URL
        : "Add a wss:// URL to RPC_URL, or set RPC_DAILY_CALLS.";
  return [warn(`${text} That is over half. ${remedy}`)];
}

function checkCalls(name: string, setup: Setup): Finding[] {
  const { ok } = findingsOn("RPC calls");
  const monthly = (activity: "idle" | "busy") => figure(callsIn(expectedCalls(setup, activity)));
  const text = `${name}: about ${monthly("idle")} a month for an idle DAO, and ${monthly("busy")} for a busy one.`;
  const plans = Object.values(FREE_PLANS).flatMap((plan) => checkPlan(name, setup, plan));
  return [ok(`${text} The plans are those of ${PLANS_AS_OF}.`), ...plans];
}

function checkPace(name: string, setup: Setup): Finding[] {
  const { warn } = findingsOn("Following");
  const findings: Finding[] = [];
  const needed = dailyCallsNeeded(setup);
  const isCapLow = setup.dailyCalls !== undefined && setup.dailyCalls < needed;
  if (isCapLow) {
    const enough = Math.ceil(needed / 1000) * 1000;
    findings.push(warn(`RPC_DAILY_CALLS is too low to keep up with ${name}. Raise it to ${enough} or more.`));
  }
  const cardMs = slowestCardMs(setup);
  if (cardMs <= GOAL.cardMs) return findings;
  const causes = {
    "raise RPC_DAILY_CALLS": { dailyCalls: undefined },
    "lower POLL_INTERVAL_MS": { pollMs: undefined },
    "lower CONFIRMATIONS": { confirmations: 0 },
  };
  const remedies = Object.entries(causes).flatMap(([remedy, without]) =>
    slowestCardMs({ ...setup, ...without }) < cardMs ? remedy : [],
  );
  const remedy = remedies.length > 0 ? remedies.join(", or ") : "raise RPC_DAILY_CALLS and lower POLL_INTERVAL_MS";
  return [...findings, warn(`A card can take ${Math.ceil(cardMs / 1000)} s on ${name}. For a quicker one, ${remedy}.`)];
}

/** How one chain will be followed with these URLs, and what that will cost. A local chain's calls are free. */
export function checkFollowing(chainId: number, nodes: Node[], settings: Settings): Finding[] {
  const { name } = describeChain(chainId);
  const setup = setupOf(chainId, nodes, settings);
  return [
    ...checkWork(name, nodes),
    ...checkPace(name, setup),
    ...(isLocalChain(chainId) ? [] : checkCalls(name, setup)),
  ];
}
