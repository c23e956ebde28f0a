import { getBytes, hexlify, keccak256, TypedDataEncoder, toBeHex, toUtf8Bytes } from "ethers";
import type { BasicTally } from "../../governance/ballots/basic.ts";
import { BASIC_CHOICES } from "../../governance/ballots/basic.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import { encodeCall, readerOf } from "../abi.ts";
import type { Call, Chain, Log } from "../chain.ts";
import { abiTypes, decodeAbi } from "../decode-abi.ts";
import { Reverted } from "../errors.ts";
import type { Struct } from "../typed-data.ts";
import { signableByKey, typeHashOf } from "../typed-data.ts";
import type { Decoder } from "./decoders.ts";
import { about, actionsOf, addressArgument, argument, CHOICES, contentIn, reasonIn, vetoed } from "./decoders.ts";
import type { Candidate, Dialect, DialectGovernor, Findings } from "./dialect.ts";
import { callTo, STOCK_STATES, supportOf } from "./dialect.ts";
import { columns } from "./openzeppelin.ts";

const PROPOSAL = "(address,uint32,uint32,uint32,uint32,uint32,uint32,uint32,uint32,bool,bool,bool)";
/** The struct has no list in it, so in the event its words follow the first six. */
const FIELDS = ["proposer", "made", "against", "for", "abstain", "start", "end", "threshold", "quorum"] as const;
const STRUCT_AT = 6;
const CREATED = abiTypes("uint256", "address[]", "uint256[]", "bytes[]", "bytes");

const VOTE: Struct = {
  name: "Vote",
  fields: { voter: "address", proposalId: "uint256", support: "uint256", nonce: "uint256", deadline: "uint256" },
};
const ALREADY_VOTED = encodeCall("ALREADY_VOTED()");
const SEPARATOR = "&&";

const word = (id: bigint) => toBeHex(id, 32);

function actionsIn({ data }: Log): Action[] | null {
  const [, targets, values, calldatas] = decodeAbi(CREATED, data) ?? [];
  return targets ? actionsOf([targets, values, [], calldatas]) : null;
}

const created: Decoder = (log) => {
  const id = argument(log, 0);
  const field = (name: (typeof FIELDS)[number]) => argument(log, STRUCT_AT + FIELDS.indexOf(name));
  const times = { voteStart: field("start"), voteEnd: field("end") };
  const proposal = { id, proposer: addressArgument(log, STRUCT_AT), ...times, ...contentIn(log, 4, actionsIn) };
  return { kind: "created", proposalId: id, proposal };
};

const voted: Decoder = (log) => ({
  kind: "vote",
  proposalId: argument(log, 1),
  vote: {
    voter: addressArgument(log, 0),
    choice: CHOICES[Number(argument(log, 2))] ?? "other",
    weight: argument(log, 3),
    split: null,
    reason: reasonIn(log.data, 4),
  },
});

/** Its site writes `title&&body`. A text that opens with a heading, or is JSON, was written some other way. */
function readText(description: Hex): Hex | null {
  const bytes = Buffer.from(description.slice(2), "hex");
  const at = bytes.indexOf(SEPARATOR);
  const title = bytes.subarray(0, Math.max(at, 0));
  if (at < 0 || /\n|^\s*[#{]/.test(title.toString("latin1").trim())) return null;
  return hexlify(
    Buffer.concat([Buffer.from(at > 0 ? "# " : ""), title, Buffer.from("\n\n"), bytes.subarray(at + SEPARATOR.length)]),
  );
}

function written(markdown: Hex): Hex {
  const [, title = "", body = ""] = /^(?:# )?(.*)\n*([\s\S]*)$/.exec(descriptionText(markdown)) ?? [];
  // The first separator ends the title, and so would an ampersand just before it.
  return hexlify(toUtf8Bytes(`${title.replace(/&(?=&|$)/g, "& ")}${SEPARATOR}${body}`));
}

async function probe({ chain, governor }: Candidate): Promise<Findings> {
  const [votesFrom, timelock] = await Promise.all([governor.address("token()"), governor.address("treasury()")]);
  const name = votesFrom && (await readerOf(chain, votesFrom).text("name()"));
  return {
    ...{ votesFrom, timelock, clock: "timestamp", ids: "hashed", ...(name && { name }) },
    ...{ choices: [...BASIC_CHOICES], takesReason: true, quorumCounts: ["for"], caveats: [], features: {} },
  };
}

function open(chain: Chain, profile: GovernorProfile): DialectGovernor {
  const { address, timelock, token } = profile;
  const latest = readerOf(chain, address);

  async function read(id: bigint, block?: number): Promise<Record<(typeof FIELDS)[number], bigint> | null> {
    const words = await readerOf(chain, address, block).words("getProposal(bytes32)", word(id));
    const stored = Object.fromEntries(FIELDS.map((name, at) => [name, words?.[at] ?? 0n]));
    return stored.start ? (stored as Record<(typeof FIELDS)[number], bigint>) : null;
  }

  const tallyOf = (stored: BasicTally | null) =>
    stored && { for: stored.for, against: stored.against, abstain: stored.abstain };

  function vote(id: bigint, choice: string, reason: string): Call {
    if (!reason) return callTo(profile, "castVote(bytes32,uint256)", word(id), supportOf(choice));
    return callTo(
      profile,
      "castVoteWithReason(bytes32,uint256,string)",
      word(id),
      supportOf(choice),
      reason.toWellFormed(),
    );
  }

  return {
    tallyAt: async ({ id }, block) => tallyOf(await read(id, block)),
    voteStart: async (id, block) => (await read(id, block))?.start ?? null,
    madeAt: async (id, block) => (await read(id, block))?.made ?? null,
    roll: async () => null,

    async progress({ id, voteEnd }, state, at) {
      const treasury =
        timelock && (state === "queued" || state === "expired") ? readerOf(chain, timelock, at.number) : null;
      const [stored, eta = null, graceSeconds = null] = await Promise.all([
        read(id, at.number),
        treasury?.uint("timestamp(bytes32)", word(id)),
        treasury?.uint("gracePeriod()"),
      ]);
      const figures = { tally: tallyOf(stored), quorum: stored?.quorum ?? null, majority: null };
      return { ...figures, voteEnd, needsQueuing: true, eta, graceSeconds, ...(stored && { snapshot: stored.made }) };
    },

    quorum: () => latest.uint("quorum()"),
    powerView: { contract: address, getter: "getVotes(address,uint256)" },

    // It has no getter for this, but says so to a second vote while voting is open.
    hasVoted: (id, from) =>
      chain.call({ ...vote(id, "abstain", ""), from }).then(
        () => false,
        (error: unknown) => (error instanceof Reverted ? error.data === ALREADY_VOTED : Promise.reject(error)),
      ),

    vote,
    queue: ({ id }) => callTo(profile, "queue(bytes32)", word(id)),
    execute: ({ actions, description, proposer }) =>
      callTo(
        profile,
        "execute(address[],uint256[],bytes[],bytes32,address)",
        ...columns(actions),
        keccak256(description),
        proposer,
      ),
    cancel: ({ id }) => callTo(profile, "cancel(bytes32)", word(id)),
    propose: ({ actions, description }) =>
      callTo(profile, "propose(address[],uint256[],bytes[],string)", ...columns(actions), getBytes(description)),
    written,

    async ballot(id, choice, reason, voter) {
      if (reason || !token) return null;
      const [symbol, separator, typeHash, nonce, stored] = await Promise.all([
        readerOf(chain, token.address).text("symbol()"),
        latest.raw("DOMAIN_SEPARATOR()"),
        latest.raw("VOTE_TYPEHASH()"),
        latest.uint("nonce(address)", voter),
        read(id),
      ]);
      const domain = { name: `${symbol} GOV`, version: "1", chainId: chain.id, verifyingContract: address };
      if (
        nonce === null ||
        !stored ||
        typeHash !== typeHashOf(VOTE) ||
        separator !== TypedDataEncoder.hashDomain(domain)
      )
        return null;
      const support = supportOf(choice);
      const message = { voter, proposalId: `${id}`, support, nonce: `${nonce}`, deadline: `${stored.end}` };
      return signableByKey(chain, voter, { domain, struct: VOTE, message }, ({ v, r, s }) =>
        callTo(
          profile,
          "castVoteBySig(address,bytes32,uint256,uint256,uint8,bytes32,bytes32)",
          voter,
          word(id),
          support,
          stored.end,
          v,
          r,
          s,
        ),
      );
    },
  };
}

/** The governor that Nouns Builder deploys. Its ids are `bytes32`, it counts seconds, and its treasury is its timelock. */
export const builder: Dialect = {
  title: "Nouns Builder",
  events: {
    [`ProposalCreated(bytes32,address[],uint256[],bytes[],string,bytes32,${PROPOSAL})`]: created,
    "VoteCast(address,bytes32,uint256,uint256,string)": voted,
    "ProposalQueued(bytes32,uint256)": about("queued"),
    "ProposalExecuted(bytes32)": about("executed"),
    "ProposalCanceled(bytes32)": about("cancelled"),
    "ProposalVetoed(bytes32)": vetoed,
  },
  ruleEvents: ["VotingDelay", "VotingPeriod", "ProposalThresholdBps", "QuorumVotesBps"].map(
    (name) => `${name}Updated(uint256,uint256)`,
  ),
  states: [...STOCK_STATES, "vetoed"],
  errors: {
    "ALREADY_VOTED()": phrase("alreadyVoted"),
    "VOTING_NOT_STARTED()": phrase("votingClosed"),
    "INVALID_VOTE()": phrase("badChoice"),
    "BELOW_PROPOSAL_THRESHOLD()": phrase("belowThreshold"),
    "PROPOSAL_EXISTS(bytes32)": phrase("duplicate"),
    "PROPOSAL_DOES_NOT_EXIST()": phrase("unknownProposal"),
    "PROPOSAL_TARGET_MISSING()": phrase("badActions"),
    "PROPOSAL_UNSUCCESSFUL()": phrase("onlyPassedQueues"),
    "PROPOSAL_NOT_QUEUED(bytes32)": phrase("onlyQueuedExecutes"),
    "PROPOSAL_ALREADY_EXECUTED()": phrase("alreadyExecuted"),
    "EXECUTION_NOT_READY(bytes32)": phrase("notReady"),
    "EXECUTION_FAILED(uint256)": phrase("actionFailed"),
    "INVALID_CANCEL()": phrase("proposerAboveThreshold"),
    "INVALID_SIGNATURE()": phrase("badSignature"),
    "EXPIRED_SIGNATURE()": phrase("expiredSignature"),
    "INVALID_TIMESTAMP()": phrase("tooEarly"),
    "INVALID_VOTING_PERIOD()": phrase("badPeriod"),
    ...Object.fromEntries(
      ["VOTING_DELAY", "PROPOSAL_THRESHOLD_BPS", "QUORUM_THRESHOLD_BPS"].map((name) => [
        `INVALID_${name}()`,
        phrase("badSetting"),
      ]),
    ),
    "ONLY_OWNER()": phrase("noPermission"),
    "ONLY_TREASURY()": phrase("onlyGovernance"),
  },
  traits: {
    mustExceedThreshold: true,
    allowsResubmission: false,
    mayRestrictProposer: false,
    etherFrom: "treasury",
    setters: {
      VotingDelay: { name: "updateVotingDelay", bits: 256 },
      VotingPeriod: { name: "updateVotingPeriod", bits: 256 },
    },
    shares: {
      threshold: { getter: "proposalThresholdBps", setter: "updateProposalThresholdBps" },
      quorum: { getter: "quorumThresholdBps", setter: "updateQuorumThresholdBps" },
    },
  },
  askState: (id) => encodeCall("state(bytes32)", [word(id)]),
  readText,
  recognises: async (governor) =>
    (await governor.has("getProposal(bytes32)", word(0n))) && governor.has("quorumThresholdBps()"),

  // The token names its auction, that its treasury, and the treasury is the governor's.
  async governorOf({ chain, address }) {
    let found: Address | null = address;
    for (const getter of ["auction()", "treasury()", "owner()"])
      found = found && (await readerOf(chain, found).address(getter));
    return found && (await readerOf(chain, found).address("token()")) === address ? found : null;
  },
  probe,
  open,
};
