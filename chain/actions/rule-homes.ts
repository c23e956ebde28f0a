import type { Contracts } from "../../governance/daos/contracts.ts";
import type { RuleName } from "../../governance/effects/effect.ts";
import type { Address } from "../../governance/hex.ts";
import { DIALECTS } from "../dialects/dialects.ts";

/** Where a setting is kept. Its value is that `word` of what the first of the `getters` to answer gives. */
export interface Home {
  address: Address | null;
  getters: string[];
  word: number;
}

function shareGetters(name: "quorum" | "threshold"): string[] {
  return [
    ...new Set(
      Object.values(DIALECTS).flatMap(({ traits }) => (traits.shares ? `${traits.shares[name].getter}()` : [])),
    ),
  ];
}

export function ruleHomes({ address: governor, timelock, token }: Contracts): Record<RuleName, Home> {
  const at = (address: Address | null | undefined, getter: string, word = 0) => ({
    address: address ?? null,
    getters: [getter],
    word,
  });
  // Gavel's NFT has a `salePrice()` too, which only repeats that of its present phase.
  const coins = token?.standard === "erc721" ? [] : ["salePrice()"];
  return {
    quorum: at(governor, "quorumNumerator()"),
    quorumPoints: { address: governor, getters: shareGetters("quorum"), word: 0 },
    votingPeriod: at(governor, "votingPeriod()"),
    votingDelay: at(governor, "votingDelay()"),
    proposalThreshold: at(governor, "proposalThreshold()"),
    thresholdPoints: { address: governor, getters: shareGetters("threshold"), word: 0 },
    lateExtension: at(governor, "lateQuorumVoteExtension()"),
    timelockDelay: { address: timelock, getters: ["getMinDelay()", "delay()"], word: 0 },
    claimAmount: at(token?.address, "claimAmount()"),
    salePrice: { ...at(token?.address, ""), getters: coins },
    salePhase: at(token?.address, "salePhase()"),
    presalePrice: at(token?.address, "saleTerms()", 2),
    publicPrice: at(token?.address, "saleTerms()", 3),
    walletLimit: at(token?.address, "saleTerms()", 4),
    allowlistFee: at(token?.address, "allowlistFee()"),
    allowlistPlaces: at(token?.address, "allowlistPlaces()"),
  };
}
