import { concat, hexlify, keccak256, toUtf8Bytes } from "ethers";
import { BASIC_CHOICES } from "../../governance/ballots/basic.ts";
import { unsupportedBallot } from "../../governance/ballots/unsupported.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import { usualBallotOf } from "../../governance/governor/proposal.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { hasModule } from "../../governance/proposals/proposal.ts";
import { encodeCall, readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { approvalVote, askActions, castWithModule, MODULE_ERRORS, readType, withModule } from "./agora-modules.ts";
import type { Candidate, Dialect, DialectGovernor, Findings } from "./dialect.ts";
import { NEVER } from "./dialect.ts";
import { columns } from "./openzeppelin.ts";
import { isOpenZeppelin, probeOpenZeppelin } from "./openzeppelin-probe.ts";
import { accountBallot, oz5 } from "./oz5.ts";

/** `types` is its hook, where that keeps proposal types. `plainType` is the first of them that has no module. */
type AgoraFeatures = { types: Address | null; plainType: number | null };

const TYPE_MARK = "#proposalTypeId=";
const DATA_MARK = "#proposalData=";
const TYPES_SEARCHED = 8;
const BEFORE_QUEUE = "beforeQueue(address,address[],uint256[],bytes[],bytes32)";

/** A description's text, and the type and the module's raw data that ride in it. */
function partsOf(description: Hex): { text: Buffer; typeId: bigint | null; data: Hex } {
  const bytes = Buffer.from(description.slice(2), "hex");
  const dataAt = bytes.indexOf(DATA_MARK);
  const whole = bytes.toString("latin1");
  const head = dataAt < 0 ? whole : whole.slice(0, dataAt);
  // The hook looks for the type in the data too.
  const typeId = new RegExp(`${TYPE_MARK}(\\d+)(?=#|$)`).exec(whole);
  return {
    text: Buffer.from(typeId ? head.replace(typeId[0], "") : head, "latin1"),
    typeId: typeId?.[1] && typeId[1].length < 80 ? BigInt(typeId[1]) : null,
    data: dataAt < 0 ? "0x" : hexlify(bytes.subarray(dataAt + DATA_MARK.length)),
  };
}

async function probe(candidate: Candidate): Promise<Findings> {
  const { chain, governor } = candidate;
  const [found, named] = await Promise.all([
    probeOpenZeppelin(candidate, { quorum: "byId" }),
    governor.address("hooks()"),
  ]);
  const hook = named === ZERO_ADDRESS ? null : named;
  const types = await Promise.all(
    Array.from({ length: TYPES_SEARCHED }, (_, at) => (hook ? readType(readerOf(chain, hook), BigInt(at)) : null)),
  );
  const plain = types.findIndex((type) => type?.terms.type && !type.module);
  const features: AgoraFeatures = { types: types[0] ? hook : null, plainType: plain < 0 ? null : plain };
  return {
    ...found,
    // Its `COUNTING_MODE` is still OpenZeppelin's, which leaves Against out.
    quorumCounts: [...BASIC_CHOICES],
    caveats: hook && !features.types ? [...found.caveats, "hooks"] : found.caveats,
    features: { ...found.features, ...features },
  };
}

function open(chain: Chain, profile: GovernorProfile): DialectGovernor {
  const stock = oz5.open(chain, profile);
  const { types, plainType } = profile.features as AgoraFeatures;

  return {
    ...stock,

    async progress(proposal, state, at) {
      if (!types) return stock.progress(proposal, state, at);
      const { actions, description } = proposal.original ?? proposal;
      const parts = partsOf(description);
      const hook = readerOf(chain, types, at.number);
      const [read, typeId] = await Promise.all([
        stock.progress(proposal, state, at),
        hook.uint("getProposalTypeId(uint256)", proposal.id),
      ]);
      const type = await readType(hook, typeId ?? parts.typeId ?? NEVER);
      // A type that cannot be read may have a module.
      if (!type) return { ...read, learnt: { ballot: unsupportedBallot("module") } };
      const progress = { ...read, terms: type.terms };
      if (!type.module)
        return hasModule(proposal) ? { ...progress, learnt: { ballot: usualBallotOf(profile) } } : progress;

      const asking = {
        from: profile.address,
        to: types,
        data: encodeCall(BEFORE_QUEUE, [profile.address, ...columns(actions), keccak256(description)]),
      };
      const address = type.module;
      const winning = () => askActions(chain, asking, at.number, address);
      return withModule({ chain, profile, at }, proposal, {
        state,
        progress,
        module: { address, data: parts.data, own: actions, winning },
      });
    },

    vote: (id, choice, reason) => castWithModule(profile, id, choice, reason),
    ballot: (proposalId, choice, reason, voter) =>
      accountBallot(chain, profile, { proposalId, reason, voter, ...approvalVote(choice) }),
    ...(plainType !== null && {
      written: (markdown: Hex) => concat([markdown, toUtf8Bytes(`\n\n${TYPE_MARK}${plainType}`)]),
    }),
  };
}

/** Agora's second governor: OpenZeppelin 5 with a hook. A proposal's type and its module's data are in its description. */
export const agora2: Dialect = {
  ...oz5,
  title: "Agora 2",
  family: "oz5",
  errors: {
    ...MODULE_ERRORS,
    "GovernorUnauthorizedCancel()": phrase("onlyOwnOrManager"),
    "InvalidCalldata()": phrase("onlyContractCalls"),
    "InvalidDescription()": phrase("badProposalType"),
  },
  // The type has to end the description, or be followed at once by another mark.
  traits: { ...oz5.traits, mayRestrictProposer: false, quorumByType: true },
  readText(description) {
    const text = hexlify(partsOf(description).text);
    return text === description ? null : text;
  },
  recognises: async (governor) => (await governor.has("hooks()")) && isOpenZeppelin(governor),
  probe,
  open,
};
