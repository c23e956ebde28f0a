import { keccak256 } from "ethers";
import { phrase } from "../../governance/effects/phrase.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { CreatedProposal } from "../../governance/governor/proposal.ts";
import type { Address } from "../../governance/hex.ts";
import type { Terms } from "../../governance/proposals/terms.ts";
import { encodeCall, readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { approvalVote, askActions, castWithModule, MODULE_ERRORS, readType, withModule } from "./agora-modules.ts";
import { changed, created, createdForModule, extended } from "./decoders.ts";
import type { Candidate, Dialect, DialectGovernor, Findings } from "./dialect.ts";
import { callTo } from "./dialect.ts";
import { keyBallot } from "./key-ballot.ts";
import { countingMode, isOpenZeppelin, probeOpenZeppelin } from "./openzeppelin-probe.ts";
import { oz4 } from "./oz4.ts";

type AgoraFeatures = { types: Address | null };

async function probe(candidate: Candidate): Promise<Findings> {
  const found = await probeOpenZeppelin(candidate, { quorum: "byId", movableDeadline: true });
  const features: AgoraFeatures = { types: await candidate.governor.address("PROPOSAL_TYPES_CONFIGURATOR()") };
  return { ...found, features: { ...found.features, ...features } };
}

function open(chain: Chain, profile: GovernorProfile): DialectGovernor {
  const stock = oz4.open(chain, profile);
  const { types } = profile.features as AgoraFeatures;

  async function termsOf(id: bigint, block: number): Promise<Terms | undefined> {
    const typeId = types && (await readerOf(chain, profile.address, block).uint("getProposalType(uint256)", id));
    return types && typeof typeId === "bigint"
      ? (await readType(readerOf(chain, types, block), typeId))?.terms
      : undefined;
  }

  const step = (name: "queue" | "execute" | "cancel") => (proposal: CreatedProposal) => {
    const { module, description } = proposal;
    if (!module) return stock[name](proposal);
    return callTo(
      profile,
      `${name}WithModule(address,bytes,bytes32)`,
      module.address,
      module.data,
      keccak256(description),
    );
  };

  return {
    ...stock,

    async progress(proposal, state, at) {
      const [read, terms] = await Promise.all([stock.progress(proposal, state, at), termsOf(proposal.id, at.number)]);
      const progress = { ...read, ...(terms && { terms }) };
      if (!proposal.module) return progress;
      const { address, data } = proposal.module;
      const asking = {
        from: profile.address,
        to: address,
        data: encodeCall("_formatExecuteParams(uint256,bytes)", [proposal.id, data]),
      };
      const module = { address, data, own: [], winning: () => askActions(chain, asking, at.number, address) };
      return withModule({ chain, profile, at }, proposal, { state, progress, module });
    },

    vote: (id, choice, reason) => castWithModule(profile, id, choice, reason),
    ballot: (proposalId, choice, reason, voter) =>
      keyBallot(chain, profile, { proposalId, reason, voter, ...approvalVote(choice) }),
    queue: step("queue"),
    execute: step("execute"),
    cancel: step("cancel"),
  };
}

/** Agora's first governor: OpenZeppelin 4 with proposal types, voting modules, and deadlines that can be moved. */
export const agora1: Dialect = {
  ...oz4,
  title: "Agora 1",
  family: "oz4",
  events: {
    ...oz4.events,
    "ProposalCreated(uint256,address,address[],uint256[],string[],bytes[],uint256,uint256,string,uint8)": created,
    "ProposalCreated(uint256,address,address,bytes,uint256,uint256,string)": createdForModule,
    "ProposalCreated(uint256,address,address,bytes,uint256,uint256,string,uint8)": createdForModule,
    "ProposalDeadlineUpdated(uint256,uint64)": extended,
    "ProposalTypeUpdated(uint256,uint8)": changed,
  },
  errors: {
    ...MODULE_ERRORS,
    "InvalidVotesBelowThreshold()": phrase("belowThreshold"),
    "InvalidProposalExists()": phrase("duplicate"),
    "InvalidProposalLength()": phrase("badActions"),
    "InvalidEmptyProposal()": phrase("badActions"),
    "InvalidVoteType()": phrase("badChoice"),
    "NotManagerOrTimelock()": phrase("onlyManager"),
    "NotValidProposer()": phrase("onlyManager"),
  },
  traits: { ...oz4.traits, mayRestrictProposer: false, quorumByType: true },
  recognises: async (governor) =>
    (await countingMode(governor)).get("params") === "modules" && isOpenZeppelin(governor),
  probe,
  open,
};

/** The same, where only a manager proposes, and Alligator casts power that is lent in parts. */
export const optimism: Dialect = {
  ...agora1,
  title: "Optimism Collective",
  traits: { ...agora1.traits, onlyNamedPropose: true },
  recognises: async (governor) => (await governor.has("alligator()")) && agora1.recognises(governor),
  async probe(candidate) {
    const found = await probe(candidate);
    return { ...found, partialVotes: true, caveats: [...found.caveats, "manager", "lentPower"] };
  },
};
