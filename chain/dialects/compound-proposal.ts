import type { BasicTally } from "../../governance/ballots/basic.ts";
import type { CreatedProposal } from "../../governance/governor/proposal.ts";
import type { ContractReader } from "../abi.ts";

/** Alpha's `proposals(id)` has this many words. Bravo adds `abstainVotes`, and its forks add more. */
export const ALPHA_WORDS = 9;
export const BRAVO_WORDS = 10;

/** Where `startBlock` stands: in Compound's own struct, and in that of Nouns, which puts two fields before `eta`. */
const START_AT = { compound: 3, nouns: 5 };

export interface StoredProposal {
  tally: BasicTally;
  eta: bigint;
  /** Only where the fork keeps one for each proposal. */
  quorum: bigint | null;
}

/**
 * Reads `proposals(id)`. Forks move its fields about, so the start and end that the proposal's event gave are looked
 * for in it: a struct in which they stand elsewhere gives `null`, never some other field as a tally.
 */
export async function readProposal(
  governor: ContractReader,
  proposal: CreatedProposal,
): Promise<StoredProposal | null> {
  return storedIn((await governor.words("proposals(uint256)", proposal.id)) ?? [], proposal);
}

/** The same for a struct that has been read. */
export function storedIn(words: bigint[], proposal: CreatedProposal): StoredProposal | null {
  if (words.length < ALPHA_WORDS || words[0] !== proposal.id) return null;
  const start = Object.values(START_AT).find(
    (at) => words[at] === proposal.voteStart && words[at + 1] === proposal.voteEnd,
  );
  if (start === undefined) return null;
  const [eta = 0n, , , inFavour = 0n, against = 0n, abstain = 0n] = words.slice(start - 1);
  return {
    tally: { for: inFavour, against, abstain: hasAbstain(words.length, start) ? abstain : 0n },
    eta,
    quorum: start === START_AT.nouns ? (words[3] ?? null) : null,
  };
}

/** `startBlock` with no event to check it by. Only the struct of Nouns has the two fields more that move it. */
export async function readStart(governor: ContractReader, proposalId: bigint): Promise<bigint | null> {
  const words = (await governor.words("proposals(uint256)", proposalId)) ?? [];
  if (words.length < ALPHA_WORDS || words[0] !== proposalId || proposalId === 0n) return null;
  const isNouns = words.length > BRAVO_WORDS + 2 && (await governor.has("proposalThresholdBPS()"));
  return words[isNouns ? START_AT.nouns : START_AT.compound] ?? null;
}

/** After `startBlock` come `endBlock`, two or three counts, and at least `canceled` and `executed`. */
function hasAbstain(length: number, start: number): boolean {
  return length - start > ALPHA_WORDS - START_AT.compound;
}
