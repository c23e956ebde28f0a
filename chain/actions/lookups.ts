import { treasuryOf } from "../../governance/daos/contracts.ts";
import type { Names, RuleName, Scale } from "../../governance/effects/effect.ts";
import type { Asset } from "../../governance/figures/treasury.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { secondsPerTick } from "../governor-clock.ts";
import { describeChain } from "../known-chains.ts";
import { createSurvey } from "../survey.ts";
import { readSupply } from "../voting-token.ts";
import type { Knowledge } from "./knowledge.ts";
import type { Meaning, PlannedCall } from "./meaning.ts";
import { ruleHomes } from "./rule-homes.ts";
import type { Spend } from "./spends.ts";
import { type TokenInfo, tokenInfo } from "./token-info.ts";

/** Of the tokens that the DAO has never used: those that it calls, and as many others. */
const MOST_STRANGERS = 64;
const MOST_ITEMS = 64;
const MOST_CODES = 8;

export type Lookups = ReturnType<typeof createLookups>;

/** Admits the first `most` keys that it is asked about. */
function ration(most: number): (key: string) => boolean {
  const admitted = new Set<string>();
  return (key) => admitted.has(key) || (admitted.size < most && Boolean(admitted.add(key)));
}

/**
 * What one proposal may ask the chain, given the `targets` of its calls. Past a limit the answer is `null`. No number
 * of strange tokens or empty addresses uses up the lookups of those that the DAO knows.
 */
export function createLookups(source: Chain, profile: GovernorProfile, targets: Address[], knowledge: Knowledge) {
  const { chain, hasCode, balance } = createSurvey(source);
  const treasury = treasuryOf(profile);
  const { token: votingToken } = profile;
  const familiar = new Set([votingToken?.address, ...knowledge.familiar]);
  const called = new Set(targets.filter((target) => !familiar.has(target)));
  const [admitOther, admitItem] = [ration(MOST_STRANGERS), ration(MOST_ITEMS)];
  const tokens = new Map<Address, Promise<TokenInfo | null>>();
  let chosen: Promise<Set<Address>> | undefined;
  let scale: Promise<Scale> | undefined;
  const codes = new Map<Address, Promise<Hex>>();
  const admitCode = ration(MOST_CODES);

  async function chooseCalled(): Promise<Set<Address>> {
    if (called.size <= MOST_STRANGERS) return called;
    const withCode = await Promise.all([...called].map(hasCode));
    return new Set([...called].filter((_, at) => withCode[at]).slice(0, MOST_STRANGERS));
  }

  async function admits(address: Address): Promise<boolean> {
    if (!called.has(address)) return familiar.has(address) || admitOther(address);
    chosen ??= chooseCalled();
    return (await chosen).has(address);
  }

  function token(address: Address): Promise<TokenInfo | null> {
    const info = tokens.get(address) ?? admits(address).then((may) => (may ? tokenInfo(chain, address) : null));
    tokens.set(address, info);
    return info;
  }

  async function readScale(): Promise<Scale> {
    const membership = votingToken && readerOf(chain, votingToken.address);
    const [pace, quorumDenominator, supply, unminted, terms] = await Promise.all([
      profile.clock === "timestamp" ? null : secondsPerTick(chain, profile.clock),
      readerOf(chain, profile.address).uint("quorumDenominator()"),
      votingToken && readSupply(chain, votingToken.address),
      membership?.uint("remainingSupply()") ?? null,
      membership?.words("saleTerms()"),
    ]);
    return { secondsPerBlock: pace, quorumDenominator, supply, unminted, salePrices: terms?.slice(2, 4) ?? null };
  }

  const contracts = [...knowledge.verified].flatMap(([address, { name }]) => (name ? [[address, name] as const] : []));
  const names: Names = {
    currency: describeChain(profile.chainId).currency,
    contracts: Object.fromEntries(contracts),
    familiar: knowledge.familiar,
  };

  return {
    names,
    token,
    hasCode,

    /** Whether a call goes to the code that its meaning asks for. */
    async runsCodeFor({ isCode }: Meaning, { target, remote }: PlannedCall): Promise<boolean> {
      if (!isCode || remote || !admitCode(target)) return false;
      const code = codes.get(target) ?? source.request<Hex>("eth_getCode", [target, "latest"]);
      codes.set(target, code);
      return isCode(await code);
    },

    async asset(address: Spend["asset"]): Promise<Asset> {
      if (address === "native") return { address: null, standard: "native", symbol: names.currency, decimals: 18 };
      return (await token(address)) ?? { address, standard: "unknown", symbol: "", decimals: 0 };
    },

    /** The treasury's balance: of one id for an ERC-1155, else of the whole asset. */
    async holding(asset: Spend["asset"], erc1155Id: bigint | null): Promise<bigint | null> {
      if (asset === "native") return balance(treasury);
      if (!(await admits(asset))) return null;
      const reader = readerOf(chain, asset);
      if (erc1155Id === null) return reader.uint("balanceOf(address)", treasury);
      return admitItem(`${asset} ${erc1155Id}`) ? reader.uint("balanceOf(address,uint256)", treasury, erc1155Id) : null;
    },

    /** A setting's value now. */
    async rule(name: RuleName): Promise<bigint | null> {
      const { address, getters, word } = ruleHomes(profile)[name];
      const answers = address ? await Promise.all(getters.map((getter) => readerOf(chain, address).words(getter))) : [];
      return answers.find(Boolean)?.[word] ?? null;
    },

    scale(): Promise<Scale> {
      scale ??= readScale();
      return scale;
    },
  };
}
