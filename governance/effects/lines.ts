import type { Contracts } from "../daos/contracts.ts";
import { checksummed } from "../hex.ts";
import { plural } from "../text/format.ts";
import { type Analysis, type StoredAction, wordAction, wordVerdict } from "./analysis.ts";
import {
  CONCERNS,
  type Concern,
  type DoubtName,
  type Effect,
  type EffectLine,
  type Effects,
  type EffectsView,
  isControl,
  isFlow,
} from "./effect.ts";
import { namingFor, phrasingFor } from "./naming.ts";
import type { Phrase } from "./phrase.ts";
import { inWords, phrase } from "./phrase.ts";
import { concernOf } from "./rank.ts";
import { wordRule } from "./rules.ts";
import { wordControl } from "./word-control.ts";
import { nftName, wordFlow } from "./word-flow.ts";

const MOST_DETAILS = 200;
const MOST_SUMS = 2;

const DOUBTS: Record<DoubtName, (calls: string, target: string) => string> = {
  unreadable: () => inWords(phrase("couldDoAnything")),
  unread: (calls) => `Too large or too deeply nested to check, so it could do anything: ${calls}`,
  unverified: (_, target) => `No verified source code is known for ${target}`,
  unchecked: (_, target) => `It calls too many contracts for all to be looked up: not ${target}`,
  unknown: (calls) => `Gavel cannot read ${calls}, which could do more than is listed`,
  irregular: (calls) => `Irregular calldata in ${calls}`,
  hollow: (calls) => `No contract is at the address of ${calls}`,
  refund: () => "A Safe also pays a gas refund of the proposer's choosing",
};

const COUNTED: Record<Concern, [one: string, many: string]> = {
  control: ["change of control", "changes of control"],
  code: ["change of code", "changes of code"],
  rules: ["change of rules", "changes of rules"],
  votes: ["change of who has votes", "changes of who has votes"],
  money: ["line on money", "lines on money"],
  doubt: ["warning", "warnings"],
  call: ["other call", "other calls"],
};

const line = (concern: Concern, text: string, details: string[] = []): EffectLine => ({
  concern,
  warning: concern !== "call",
  text,
  details: details.slice(0, MOST_DETAILS),
  brief: null,
});

function wordEffect(effect: Effect, effects: Effects, contracts: Contracts): EffectLine | null {
  const concern = concernOf(effect, contracts);
  const naming = namingFor(contracts, effects.names, isControl(effect) && effect.remote);
  const isLive = effects.at !== null;
  if (isControl(effect)) {
    const others = effect.accounts.slice(1, 1 + MOST_DETAILS).map((account) => `Also ${naming.address(account)}`);
    return line(concern, wordControl(effect, naming), others);
  }
  if (isFlow(effect)) return { concern, ...wordFlow(effect, naming, isLive) };
  switch (effect.kind) {
    case "rule": {
      if (!effects.scale) return null;
      const terms = { ...effects.scale, ...phrasingFor(contracts, effects.names) };
      if (isLive) return line(concern, wordRule(effect, terms));
      const from = effect.from === effect.to ? null : effect.from;
      return line(concern, wordRule({ ...effect, from }, { ...terms, supply: null, salePrices: null }));
    }
    case "lookalike": {
      const [first = "", ...rest] = effect.pairs
        .slice(0, 1 + MOST_DETAILS)
        .map(
          ({ address, like }) => `${checksummed(address)} looks like ${naming.address(like)}, but is another address`,
        );
      const more = rest.length > 0 ? `. So it is with ${plural(effect.pairs.length - 1, "other")}` : "";
      return line(concern, first + more, rest);
    }
    case "contested": {
      const nft = `NFT ${nftName(effect.tokenId)} of ${naming.token(effect.asset)}`;
      return isLive ? line(concern, `${effect.by} has passed, and already buys or sends ${nft}`) : null;
    }
    case "doubt": {
      const [first = "", ...rest] = effect.targets.slice(0, 1 + MOST_DETAILS).map(naming.address);
      const target = first + (rest.length > 0 ? ` and ${plural(effect.targets.length - 1, "other")}` : "");
      return line(concern, DOUBTS[effect.doubt](plural(effect.calls, "call"), target), rest);
    }
    case "call":
      return null;
  }
}

/** Whether a call's sentence gives the terms on which money leaves, which a card has more room for. */
function givesTerms(said: Phrase): boolean {
  const [code, inner] = typeof said === "string" ? [] : said;
  return (
    code === "grant" ||
    code === "buyOnSeaport" ||
    (code === "withValue" && typeof inner === "object" && givesTerms(inner))
  );
}

/** Calls that read alike stand once. */
function callLines(actions: StoredAction[]): EffectLine[] {
  return [...Map.groupBy(actions, ({ text }) => inWords(text))].map(([text, alike]) => ({
    ...line("call", alike.length > 1 ? `${alike.length} times: ${text}` : text),
    ...(alike.some((action) => givesTerms(action.text)) && { concern: "money" as const }),
  }));
}

/** All that a proposal does, in words, worst first. */
export function effectLines({ effects, actions }: Analysis, contracts: Contracts): EffectLine[] {
  if (!effects) {
    const warnings = new Set(actions.flatMap((action) => action.warnings).map(inWords));
    return [...[...warnings].map((warning) => line("doubt", warning)), ...callLines(actions)];
  }
  const { list } = effects;
  return [
    ...list.flatMap((effect) => wordEffect(effect, effects, contracts) ?? []),
    ...callLines(list.flatMap((effect) => (effect.kind === "call" ? (actions[effect.action] ?? []) : []))),
  ];
}

/** All that a page says of what a proposal does. */
export function analysisView(analysis: Analysis | null, contracts: Contracts) {
  const { basis = "calldata", at = null } = analysis?.effects ?? {};
  const effects: EffectsView | null = analysis && { basis, at, lines: effectLines(analysis, contracts) };
  const simulation = analysis?.simulation ? wordVerdict(analysis.simulation) : null;
  return { actions: analysis?.actions.map(wordAction) ?? [], simulation, effects };
}

/** What kinds of line these are: `2 changes of control, 1 warning`. */
export function countLines(lines: Pick<EffectLine, "concern">[]): string {
  return CONCERNS.flatMap((concern) => {
    const { length } = lines.filter((each) => each.concern === concern);
    return length > 0 ? `${length.toLocaleString("en-US")} ${COUNTED[concern][Number(length > 1)]}` : [];
  }).join(", ");
}

/** The first sums among lines that are left out, which no amount of padding may hide. */
export function sumsIn(lines: EffectLine[]): string[] {
  return lines.flatMap(({ brief }) => brief ?? []).slice(0, MOST_SUMS);
}

export const BASES: Record<Effects["basis"], string> = {
  logs: "From the simulation's logs",
  balances: "From calldata and simulated balances",
  calldata: "From calldata only",
};
