import { phrase } from "../../governance/effects/phrase.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { CreatedProposal } from "../../governance/governor/proposal.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import type { ContractReader } from "../abi.ts";
import { encodeCall, readerOf, toText } from "../abi.ts";
import { sameActions } from "../actions/decode.ts";
import type { Chain, Log } from "../chain.ts";
import { abiTypes, decodeAbi } from "../decode-abi.ts";
import { Reverted } from "../errors.ts";
import { bravo } from "./bravo.ts";
import { proposalWords } from "./compound.ts";
import { storedIn } from "./compound-proposal.ts";
import type { Decoder } from "./decoders.ts";
import { ACTION_LISTS, actionsOf, argument, bytesIn, contentIn, extended, vetoed } from "./decoders.ts";
import type { Candidate, Dialect, DialectGovernor, Findings } from "./dialect.ts";
import { castVote, NEVER, STOCK_STATES, supportOf } from "./dialect.ts";
import { keyBallot } from "./key-ballot.ts";

type NounsFeatures = { generation: 1 | 2 | 3 | 4 };

/** How many words `proposals(id)` has: in V1, and from V2 on. */
const STRUCT_WORDS = [13, 15];
/** Places in that struct. The last three are only in `proposalsV3(id)`. */
const AT = { creationBlock: 14, editEnd: 16, objectionEnd: 17, onFirstTimelock: 18 };
/** A wallet estimates at a price of nothing, at which the refund is nothing and takes less gas to send. */
const REFUND_GAS = 30_000n;
/** What every version signs by, though V3 and V4 no longer tell it. Forks have kept it too. */
const DOMAIN_NAME = "Nouns DAO";
const MOST_MESSAGE_BYTES = 1000;

/** An edit has the actions, the text or both between its proposer and its message. */
function edited(hasActions: boolean, hasText: boolean): Decoder {
  const textAt = hasActions ? 6 : 2;
  const types = [
    ...abiTypes("uint256", "address"),
    ...(hasActions ? ACTION_LISTS : []),
    ...abiTypes(...Array(hasText ? 2 : 1).fill("bytes")),
  ];
  const readActions = ({ topics, data }: Log) => {
    const lists =
      hasActions && decodeAbi(types.slice(topics.length - 1), data)?.slice(3 - topics.length, 7 - topics.length);
    return lists ? actionsOf(lists) : null;
  };
  return (log) => {
    const { actions, description } = contentIn(log, textAt, readActions);
    const message = toText(bytesIn(log, textAt + Number(hasText), MOST_MESSAGE_BYTES)?.slice(2) ?? "");
    const edit = { ...(hasActions && { actions }), ...(hasText && { description }), message };
    return { kind: "edited", proposalId: argument(log, 0), edit };
  };
}

/** Only V4 has the vote that credits a front end. Given a bad id, it gets as far as giving a reason. */
async function takesClientId({ chain, address }: Candidate): Promise<boolean> {
  try {
    await chain.call({ to: address, data: encodeCall("castRefundableVote(uint256,uint8,uint32)", [NEVER, 1, 0]) });
    return false;
  } catch (error) {
    if (error instanceof Reverted) return error.data !== "0x";
    throw error;
  }
}

async function generationOf(candidate: Candidate): Promise<NounsFeatures["generation"]> {
  const { governor } = candidate;
  if (!(await governor.has("proposalsV3(uint256)", 0)))
    return (await proposalWords(governor)) === STRUCT_WORDS[0] ? 1 : 2;
  return (await takesClientId(candidate)) || !(await governor.has("voteSnapshotBlockSwitchProposalId()")) ? 4 : 3;
}

async function probe(candidate: Candidate): Promise<Findings> {
  const { chain, governor } = candidate;
  const [found, generation, own, timelock, first] = await Promise.all([
    bravo.probe(candidate),
    generationOf(candidate),
    governor.text("name()"),
    governor.address("timelock()"),
    governor.address("timelockV1()"),
  ]);
  // Forks seldom rename their governor, but always their token.
  const collection =
    (own ?? DOMAIN_NAME) === DOMAIN_NAME && found.votesFrom && (await readerOf(chain, found.votesFrom).text("name()"));
  const features: NounsFeatures = { generation };
  return {
    ...found,
    version: `V${generation}`,
    name: collection ? `${collection.replace(/ ?DAO$/i, "")} DAO` : (own ?? DOMAIN_NAME),
    ...(first && first !== ZERO_ADDRESS && first !== timelock && { vaults: [first] }),
    caveats: [],
    features: { ...found.features, powerFrom: found.votesFrom, ...features },
  };
}

function open(chain: Chain, profile: GovernorProfile): DialectGovernor {
  const { generation } = profile.features as NounsFeatures;
  const readerAt = (block?: number) => readerOf(chain, profile.address, block);

  async function readStruct(governor: ContractReader, id: bigint): Promise<bigint[]> {
    if (generation < 3) return (await governor.words("proposals(uint256)", id)) ?? [];
    return (await governor.words("proposalsV3(uint256)", id))?.slice(1) ?? [];
  }

  /** Each version reads power at another block, by its own rule, whichever version the proposal was made under. */
  async function snapshotOf(governor: ContractReader, { id, voteStart }: CreatedProposal, creationBlock = 0n) {
    if (generation === 4) return voteStart;
    const switchedAt = generation === 3 && (await governor.uint("voteSnapshotBlockSwitchProposalId()"));
    if (switchedAt && id >= switchedAt) return voteStart;
    return creationBlock || voteStart - ((await governor.uint("votingDelay()")) ?? 0n);
  }

  /** The contract's own actions, if an edit has made them others than those that are stored. */
  async function editedActions(governor: ContractReader, { id, actions }: CreatedProposal): Promise<Action[] | null> {
    const answer = await governor.raw("getActions(uint256)", id);
    const lists = answer && decodeAbi(ACTION_LISTS, answer);
    const present = lists ? actionsOf(lists) : null;
    return present?.length && !sameActions(present, actions) ? present : null;
  }

  return {
    ...bravo.open(chain, profile),

    async progress(proposal, state, at, phase) {
      const governor = readerAt(at.number);
      const [words, edited] = await Promise.all([
        readStruct(governor, proposal.id),
        generation >= 3 && editedActions(governor, proposal),
      ]);
      const stored = storedIn(words, proposal);
      const word = (name: keyof typeof AT) => (stored && words[AT[name]]) || 0n;
      const [snapshot, executor] = await Promise.all([
        snapshotOf(governor, proposal, word("creationBlock")),
        word("onFirstTimelock") ? governor.address("timelockV1()") : null,
      ]);
      // Until the usual end, that is still the deadline for all but Against.
      const isExtended = word("objectionEnd") > proposal.voteEnd && (state !== "active" || phase === "objection");
      return {
        tally: stored?.tally ?? null,
        quorum: stored?.quorum ?? null,
        majority: null,
        voteEnd: isExtended ? word("objectionEnd") : proposal.voteEnd,
        needsQueuing: true,
        eta: stored?.eta ?? null,
        snapshot,
        ...(word("creationBlock") > 0n && { terms: { quorumRises: true } }),
        ...(phase === "updatable" && word("editEnd") > 0n && { editEnd: word("editEnd") }),
        ...(executor && { executor, graceSeconds: await readerOf(chain, executor, at.number).uint("GRACE_PERIOD()") }),
        ...(edited && { learnt: { edited } }),
      };
    },

    madeAt: async (id, block) => (await readStruct(readerAt(block), id))[AT.creationBlock] ?? null,
    quorum: () => readerAt().uint(generation === 1 ? "quorumVotes()" : "minQuorumVotes()"),

    async votingDelay() {
      const [delay, editing] = await Promise.all([
        readerAt().uint("votingDelay()"),
        generation >= 3 ? readerAt().uint("proposalUpdatablePeriodInBlocks()") : null,
      ]);
      return delay === null ? null : delay + (editing ?? 0n);
    },

    ...(generation >= 2 && {
      refundGas: REFUND_GAS,
      vote: (id: bigint, choice: string, reason: string) => castVote(profile, id, choice, reason, "castRefundableVote"),
    }),

    async ballot(proposalId, choice, reason, voter) {
      const domain = generation >= 3 && {
        name: (await readerAt().text("name()")) ?? DOMAIN_NAME,
        chainId: chain.id,
        verifyingContract: profile.address,
      };
      return keyBallot(chain, profile, {
        proposalId,
        support: supportOf(choice),
        reason,
        voter,
        ...(domain && { domain }),
      });
    },
  };
}

/** The governor of Nouns, V1 to V4, and of Lil Nouns. One proxy has run every version. */
export const nouns: Dialect = {
  ...bravo,
  title: "Nouns DAO",
  family: "bravo",
  events: {
    ...bravo.events,
    "ProposalVetoed(uint256)": vetoed,
    "ProposalObjectionPeriodSet(uint256,uint256)": extended,
    "ProposalUpdated(uint256,address,address[],uint256[],string[],bytes[],string,string)": edited(true, true),
    "ProposalTransactionsUpdated(uint256,address,address[],uint256[],string[],bytes[],string)": edited(true, false),
    "ProposalDescriptionUpdated(uint256,address,string,string)": edited(false, true),
  },
  ruleEvents: [
    ...bravo.ruleEvents,
    "ProposalThresholdBPSSet(uint256,uint256)",
    "QuorumVotesBPSSet(uint256,uint256)",
    "MinQuorumVotesBPSSet(uint16,uint16)",
  ],
  states: [...STOCK_STATES, "vetoed", "objection", "updatable"],
  errors: {
    "CanOnlyVoteAgainstDuringObjectionPeriod()": phrase("onlyObjections"),
    "CannotExecuteDuringForkingPeriod()": phrase("forking"),
    "CantCancelExecutedProposal()": phrase("alreadyExecuted"),
    "CantCancelProposalAtFinalState()": phrase("tooLateToCancel"),
    "VotesBelowProposalThreshold()": phrase("belowThreshold"),
    "ProposerAlreadyHasALiveProposal()": phrase("oneLiveProposal"),
    "MustProvideActions()": phrase("badActions"),
    "ProposalInfoArityMismatch()": phrase("badActions"),
    "TooManyActions()": phrase("tooManyActions"),
    "AdminOnly()": phrase("noPermission"),
    "VetoerOnly()": phrase("noPermission"),
  },
  traits: { ...bravo.traits, etherFrom: "treasury" },
  recognises: async (governor) =>
    (await governor.has("proposalThresholdBPS()")) && STRUCT_WORDS.includes(await proposalWords(governor)),
  probe,
  open,
};
