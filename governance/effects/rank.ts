import type { Contracts } from "../daos/contracts.ts";
import {
  type Concern,
  type Control,
  type DoubtName,
  type Effect,
  type Flow,
  HOW_READ,
  isControl,
  isFlow,
  isLargePart,
  type Names,
  OFFICES,
  ROLES,
} from "./effect.ts";
import { ownName } from "./naming.ts";
import { RULES } from "./rules.ts";

/*
 * The order depends only on the effects themselves, never on the order of the actions. Whatever a proposer can make
 * up in any number, such as contracts and tokens of their own, comes after its like in what the DAO already has.
 */

const TIERS = ["own", "unread", "others' control", "inward", "money", "idle", "doubt", "call"] as const;
const TURNS: Concern[] = ["control", "code", "rules", "votes"];
const DOUBTS: DoubtName[] = ["unverified", "unchecked", "unknown", "refund", "irregular", "hollow"];
const FLOWS: Flow["kind"][] = ["outflow", "approval", "mint", "move", "inflow"];
const WHOLE = 10n ** 9n;

type Key = (number | string)[];

export function concernOf(effect: Effect, contracts: Contracts): Concern {
  switch (effect.kind) {
    case "role":
    case "office":
      return "control";
    case "upgrade":
    case "delegatecall":
      return "code";
    case "shape":
      return effect.concern;
    case "rule":
      return "rules";
    case "delegate":
      return "votes";
    case "mint":
    case "burn":
      return effect.asset.address === contracts.token?.address ? "votes" : "money";
    case "doubt":
    case "call":
      return effect.kind;
    default:
      return "money";
  }
}

function tierOf(effect: Effect, contracts: Contracts): (typeof TIERS)[number] {
  if (isControl(effect)) {
    if (effect.hollow) return "idle";
    const isOwn = (address: string) => !effect.remote && ownName(contracts, address) !== null;
    // Power that the DAO hands to itself is seldom news, and would make good padding.
    if ("granted" in effect && effect.granted && effect.accounts.every(isOwn)) return "inward";
    return isOwn(effect.on) ? "own" : "others' control";
  }
  if (effect.kind === "rule" && effect.from === effect.to && effect.others.length === 0) return "idle";
  if (effect.kind === "doubt") return DOUBTS.includes(effect.doubt) ? "doubt" : "unread";
  const concern = concernOf(effect, contracts);
  return concern === "money" || concern === "call" ? concern : "own";
}

/** Power that is handed out comes before power that is taken, and the greater before the lesser. */
function gravityOf(effect: Control): Key {
  if (effect.kind === "office") return [Number(!effect.granted), OFFICES.indexOf(effect.office)];
  if (effect.kind === "role") return [Number(!effect.granted), ROLES.indexOf(effect.role)];
  return [effect.kind === "shape" ? 0.5 : 0, effect.kind === "delegate" ? ROLES.length : 0];
}

function keyOf(effect: Effect, contracts: Contracts, { familiar, contracts: named }: Names): Key {
  if (isControl(effect)) {
    const nearness = [contracts.timelock, contracts.address].indexOf(effect.on);
    const place = nearness < 0 || effect.remote ? 2 : nearness;
    const isStranger = !ownName(contracts, effect.on) && !familiar.includes(effect.on);
    const strangeness = isStranger ? 1 + Number(!named[effect.on]) : 0;
    return [strangeness, ...gravityOf(effect), place, effect.on, effect.kind, Number(effect.remote ?? false)];
  }
  if (isFlow(effect)) {
    const { kind, asset, amount, whole, tokenIds, holder = "" } = effect;
    const isKnown =
      asset.address === null || asset.address === contracts.token?.address || familiar.includes(asset.address);
    const leaves = kind === "outflow" || kind === "approval";
    // What the treasury does not hold cannot be lost, however much of it is asked for.
    const held = whole ?? amount;
    const part = held && leaves ? Number(amount >= held ? WHOLE : (amount * WHOLE) / held) : 0;
    const group = (leaves ? 0 : 4) + (isKnown ? 0 : 3);
    // Gavel knows no prices, and all of a token may be worth nothing. A large part of these two never is.
    const weight = part > 0 && isLargePart(amount, held) ? [null, contracts.token?.address].indexOf(asset.address) : -1;
    return [group, weight < 0 ? 2 : weight, -part, FLOWS.indexOf(kind), asset.address ?? "", tokenIds.join(), holder];
  }
  switch (effect.kind) {
    case "rule":
      return [0, Number(!effect.isGrave), Object.keys(RULES).indexOf(effect.rule)];
    case "lookalike":
      return [1];
    case "contested":
      return [2, effect.asset.address ?? "", `${effect.tokenId}`];
    case "doubt":
      return [DOUBTS.indexOf(effect.doubt)];
    case "call":
      return [HOW_READ.indexOf(effect.read), effect.action];
  }
}

function compare(a: Key, b: Key): number {
  const at = a.findIndex((part, index) => part !== b[index]);
  if (at < 0) return a.length - b.length;
  return (a[at] ?? 0) < (b[at] ?? 0) ? -1 : 1;
}

/** Worst first. On the DAO's own contracts, control, code, rules and votes take turns, so none crowds out another. */
export function rankEffects(effects: Effect[], contracts: Contracts, names: Names): Effect[] {
  const keyed = effects.map((effect) => ({ effect, key: keyOf(effect, contracts, names) }));
  const turns = new Map<Concern, number>();
  const placed = keyed
    .sort((a, b) => compare(a.key, b.key))
    .map(({ effect, key }) => {
      const [tier, concern] = [tierOf(effect, contracts), concernOf(effect, contracts)];
      if (tier !== "own") return { effect, key: [TIERS.indexOf(tier), ...key] };
      const turn = turns.get(concern) ?? 0;
      turns.set(concern, turn + 1);
      return { effect, key: [0, turn, TURNS.indexOf(concern)] };
    });
  return placed.sort((a, b) => compare(a.key, b.key)).map(({ effect }) => effect);
}
