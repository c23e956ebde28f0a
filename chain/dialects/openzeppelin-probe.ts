import { AbiCoder, keccak256, ZeroHash } from "ethers";
import { BASIC_CHOICES, type BasicChoice } from "../../governance/ballots/basic.ts";
import type { Caveat } from "../../governance/governor/caveats.ts";
import type { ContractReader } from "../abi.ts";
import { readJustPast } from "../governor-clock.ts";
import { type Candidate, type Findings, NEVER } from "./dialect.ts";

/** Where each figure is read from. `null` is a fork's own way, which we do not know. */
export type OpenZeppelinFeatures = {
  tally: "proposalVotes" | "proposals" | null;
  quorum: "proposalQuorum" | "bySnapshot" | "byId" | null;
  majority: boolean;
  movableDeadline: boolean;
};

const CONTENT = ["address[]", "uint256[]", "bytes[]", "bytes32"];
const EMPTY_PROPOSAL = [[], [], [], ZeroHash];
const EMPTY_PROPOSAL_HASH = BigInt(keccak256(AbiCoder.defaultAbiCoder().encode(CONTENT, EMPTY_PROPOSAL)));

/** Whether it has the core of OpenZeppelin's `IGovernor`, of any version. */
export async function isOpenZeppelin(governor: ContractReader): Promise<boolean> {
  return (await governor.text("COUNTING_MODE()")) !== null && governor.has("votingPeriod()");
}

export async function countingMode(contract: ContractReader): Promise<URLSearchParams> {
  return new URLSearchParams((await contract.text("COUNTING_MODE()")) ?? "");
}

/** Finds out which extensions the governor was built from, but for what a fork is `known` to have. */
export async function probeOpenZeppelin(
  candidate: Candidate,
  known: Partial<OpenZeppelinFeatures> = {},
): Promise<Findings> {
  const { governor } = candidate;
  const mode = await countingMode(governor);
  const usualChoices = mode.get("support")?.split(",").includes("bravo") ?? false;
  const [tally, quorum, ids, votesFrom, extendable, absoluteMajority, majority] = await Promise.all([
    usualChoices ? findTally(governor) : null,
    known.quorum ?? findQuorum(candidate),
    findIds(governor),
    governor.address("token()"),
    governor.has("lateQuorumVoteExtension()"),
    governor.uint("absoluteMajority()"),
    governor.has("proposalMajority(uint256)", 0),
  ]);
  const quorumCounts = countedChoices(mode.get("quorum"));
  const features: OpenZeppelinFeatures = {
    tally,
    quorum,
    majority: majority || absoluteMajority === 1n,
    movableDeadline: extendable || majority,
    ...known,
  };
  const caveats: (Caveat | false)[] = [
    !usualChoices && "choices",
    usualChoices && !tally && "tally",
    !quorum && "quorum",
    quorum !== null && !quorumCounts && "quorumCounts",
  ];
  return {
    ids,
    choices: usualChoices ? [...BASIC_CHOICES] : [],
    takesReason: true,
    quorumCounts,
    votesFrom,
    caveats: caveats.filter((caveat) => caveat !== false),
    features,
  };
}

async function findTally(governor: ContractReader): Promise<OpenZeppelinFeatures["tally"]> {
  if ((await governor.words("proposalVotes(uint256)", 0))?.length === 3) return "proposalVotes";
  // Bravo compatibility's `proposals` reverts for an unknown id, so its neighbour vouches for it.
  return (await governor.has("getReceipt(uint256,address)", 0, `0x${"1".repeat(40)}`)) ? "proposals" : null;
}

async function findQuorum({ chain, address, governor }: Candidate): Promise<OpenZeppelinFeatures["quorum"]> {
  if (await governor.has("proposalQuorum(uint256)", 0)) return "proposalQuorum";
  const past = await readJustPast(chain, address, "quorum(uint256)");
  // A fork whose `quorum` takes a proposal id answers 0 to any timepoint, even one that will never come.
  if (past === null || (past === 0n && (await governor.has("quorum(uint256)", NEVER)))) return null;
  return "bySnapshot";
}

async function findIds(governor: ContractReader): Promise<Findings["ids"]> {
  if (await governor.has("latestProposalId()")) return "counted";
  const hash = await governor.uint(`hashProposal(${CONTENT.join()})`, ...EMPTY_PROPOSAL);
  return hash === EMPTY_PROPOSAL_HASH ? "hashed" : "counted";
}

function countedChoices(quorum: string | null): BasicChoice[] | null {
  if (quorum === "bravo") return ["for"];
  const named = quorum?.split(",") ?? [];
  const known = BASIC_CHOICES.filter((choice) => named.includes(choice));
  return known.length > 0 && known.length === named.length ? known : null;
}
