import { getBytes } from "ethers";
import type { Caveat } from "../../governance/governor/caveats.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { type ContractReader, readerOf, toAddress } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { toQuantity } from "../rpc/parse.ts";
import { ALPHA_WORDS, BRAVO_WORDS, readProposal, readStart, type StoredProposal } from "./compound-proposal.ts";
import { type Candidate, callTo, countedRoll, type DialectGovernor, type Findings, type Traits } from "./dialect.ts";

type CompoundFeatures = {
  /** Whose `getPriorVotes` gives a voter's power at a proposal's start. `null` where the fork counts otherwise. */
  powerFrom: Address | null;
  /** Whether `quorumVotes()` holds for every proposal. */
  sharedQuorum: boolean;
};

/** What Alpha and Bravo share. A proposal is filed under a number, so its content may come again. */
export const COMPOUND_TRAITS: Omit<Traits, "etherFrom"> = {
  mustExceedThreshold: true,
  allowsResubmission: true,
  mayRestrictProposer: false,
  setters: {
    VotingDelay: { name: "_setVotingDelay", bits: 256 },
    VotingPeriod: { name: "_setVotingPeriod", bits: 256 },
    ProposalThreshold: { name: "_setProposalThreshold", bits: 256 },
  },
  shares: {
    threshold: { getter: "proposalThresholdBPS", setter: "_setProposalThresholdBPS" },
    quorum: { getter: "quorumVotesBPS", setter: "_setQuorumVotesBPS" },
  },
};

const TOKEN_GETTERS = ["token()", "comp()", "uni()", "nouns()"];
const SLOTS_SEARCHED = 16;
/** Smaller words in storage are counts and amounts. An address this low would take 2^64 tries to make. */
const LOWEST_ADDRESS = 2n ** 96n;

/** How many words `proposals(id)` returns, or 0 if this is no governor of Compound's kind. */
export async function proposalWords(governor: ContractReader): Promise<number> {
  const words = (await governor.words("proposals(uint256)", 0))?.length ?? 0;
  if (words < ALPHA_WORDS) return 0;
  return (await governor.has("proposalCount()")) && (await governor.has("votingPeriod()")) ? words : 0;
}

/** What Alpha and Bravo are probed for alike. */
export async function probeCompound(candidate: Candidate): Promise<Omit<Findings, "choices" | "takesReason">> {
  const { governor } = candidate;
  const [words, votesFrom, sharedQuorum, nounsLike, editable] = await Promise.all([
    proposalWords(governor),
    findToken(candidate),
    governor.has("quorumVotes()"),
    governor.has("proposalThresholdBPS()"),
    governor.has("proposalUpdatablePeriodInBlocks()"),
  ]);
  const features: CompoundFeatures = { powerFrom: nounsLike ? null : votesFrom, sharedQuorum };
  const caveats: (Caveat | false)[] = [
    words > BRAVO_WORDS && "fork",
    nounsLike && "snapshot",
    editable && "editable",
    !sharedQuorum && !nounsLike && "quorum",
  ];
  return {
    ids: "counted",
    quorumCounts: ["for"],
    votesFrom,
    caveats: caveats.filter((caveat) => caveat !== false),
    features,
  };
}

/** What Alpha and Bravo share, which is everything but how a vote is cast. */
export function openCompound(chain: Chain, profile: GovernorProfile): Omit<DialectGovernor, "vote" | "ballot"> {
  const { powerFrom, sharedQuorum } = profile.features as CompoundFeatures;
  const latest = readerOf(chain, profile.address);

  const readerAt = (block: number) => readerOf(chain, profile.address, block);
  const tallyOf = (stored: StoredProposal | null) =>
    stored && (profile.choices.includes("abstain") ? stored.tally : { ...stored.tally, abstain: 0n });

  return {
    tallyAt: async (proposal, block) => tallyOf(await readProposal(readerAt(block), proposal)),
    voteStart: (proposalId, block) => readStart(readerAt(block), proposalId),
    roll: async (block) => countedRoll(await readerAt(block).uint("proposalCount()")),
    async progress(proposal, _state, at) {
      const governor = readerAt(at.number);
      const [stored, quorum] = await Promise.all([
        readProposal(governor, proposal),
        sharedQuorum ? governor.uint("quorumVotes()") : null,
      ]);
      return {
        tally: tallyOf(stored),
        quorum: stored && (stored.quorum ?? quorum),
        majority: null,
        voteEnd: proposal.voteEnd,
        needsQueuing: true,
        eta: stored?.eta ?? null,
      };
    },
    quorum: () => latest.uint("quorumVotes()"),
    powerView: powerFrom === null ? null : { contract: powerFrom, getter: "getPriorVotes(address,uint256)" },
    hasVoted: async (proposalId, account) =>
      (await latest.uint("getReceipt(uint256,address)", proposalId, account)) === 1n,
    queue: ({ id }) => callTo(profile, "queue(uint256)", id),
    execute: ({ id }) => callTo(profile, "execute(uint256)", id),
    cancel: ({ id }) => callTo(profile, "cancel(uint256)", id),
    propose({ actions, description }) {
      const columns = (["target", "value", "signature", "calldata"] as const).map((key) => actions.map((a) => a[key]));
      return callTo(profile, "propose(address[],uint256[],string[],bytes[],string)", ...columns, getBytes(description));
    },
  };
}

/** Each fork names the getter after its own token. Failing the usual names, its storage holds the address. */
async function findToken({ chain, address, governor }: Candidate): Promise<Address | null> {
  async function theOneThatCounts(addresses: (Address | null)[]): Promise<Address | null> {
    const counting: Address[] = [];
    for (const each of new Set(addresses)) {
      if (each && (await readerOf(chain, each).has("getPriorVotes(address,uint256)", address, 0))) counting.push(each);
    }
    return counting.length === 1 ? (counting[0] ?? null) : null;
  }

  async function stored(slot: number): Promise<Address | null> {
    const word = await chain.request<Hex>("eth_getStorageAt", [address, toQuantity(slot), "latest"]);
    return word !== "0x" && BigInt(word) >= LOWEST_ADDRESS ? toAddress(BigInt(word)) : null;
  }

  const named = await theOneThatCounts(await Promise.all(TOKEN_GETTERS.map((getter) => governor.address(getter))));
  return (
    named ?? theOneThatCounts(await Promise.all(Array.from({ length: SLOTS_SEARCHED }, (_, slot) => stored(slot))))
  );
}
