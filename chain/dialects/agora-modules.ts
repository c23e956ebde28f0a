import type { ParamType } from "ethers";
import { AbiCoder, id } from "ethers";
import type { Ballot } from "../../governance/ballots/ballot.ts";
import { basicOptions, isBasicChoice } from "../../governance/ballots/basic.ts";
import { unsupportedBallot } from "../../governance/ballots/unsupported.ts";
import { BASIS_POINTS } from "../../governance/daos/rules.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import { usualBallotOf } from "../../governance/governor/proposal.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { hasPassed } from "../../governance/proposals/lifecycle.ts";
import type { Action, ProposalState } from "../../governance/proposals/proposal.ts";
import type { Terms } from "../../governance/proposals/terms.ts";
import { cut, oneLine } from "../../governance/text/cut.ts";
import type { ContractReader } from "../abi.ts";
import { bytesAt, readerOf, toAddress, toText, wordAt } from "../abi.ts";
import { sameActions } from "../actions/decode.ts";
import type { Block, Call, Chain } from "../chain.ts";
import { abiTypes, decodeAbi } from "../decode-abi.ts";
import { Reverted } from "../errors.ts";
import type { Asked } from "../governor.ts";
import type { CustomErrors } from "../reverts/standard-errors.ts";
import { actionsOf } from "./decoders.ts";
import type { Progress } from "./dialect.ts";
import { callTo, castVote, supportOf } from "./dialect.ts";
import { countingMode } from "./openzeppelin-probe.ts";

/* The proposal types and voting modules that Optimism's governor and both of Agora's have. */

const APPROVAL_DATA = abiTypes(
  "(uint256,address[],uint256[],bytes[],bytes)[]",
  "(uint8,uint8,address,uint128,uint128)",
);
const OPTIMISTIC_DATA = abiTypes("uint248", "bool");
const LISTS = abiTypes("address[]", "uint256[]", "bytes[]");
const MOST_LABEL = 200;
const MOST_NAME_BYTES = 100;
const MOST_ENCODING_BYTES = 1024;
const VOTABLE_SUPPLY = "votableSupply(uint256)";

type StoredOption = [budget: bigint, targets: Address[], values: bigint[], calldatas: Hex[], label: Hex];
type Settings = [most: bigint, criteria: bigint, budgetToken: Address, criteriaValue: bigint];

/** A module, and what a proposal gave it. */
export interface Module {
  address: Address;
  data: Hex;
  /** What it will really have executed, once it has passed. `null` if it does not say. */
  winning(): Promise<Action[] | null>;
  /** The actions that the proposal has besides. They run unless the module gives others. */
  own: Action[];
}

/** A type of proposal, from the contract that keeps them. The earliest have no module. */
export async function readType(
  types: ContractReader,
  typeId: bigint,
): Promise<{ terms: Terms; module: Address | null } | null> {
  const answer = typeId < 256n && (await types.raw("proposalTypes(uint8)", typeId));
  if (!answer) return null;
  try {
    const tuple = `0x${answer.slice(2 + 64)}`;
    const [approval, type] = [wordAt(tuple, 1), oneLine(toText(bytesAt(tuple, 2, MOST_NAME_BYTES)))];
    const module = wordAt(tuple, 2) > 4n * 32n ? toAddress(wordAt(tuple, 4)) : null;
    const terms = {
      ...(type && { type }),
      ...(approval > 0n && approval <= BASIS_POINTS && { approval: Number(approval) }),
    };
    return { terms, module: module === ZERO_ADDRESS ? null : module };
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

/** Modules are told apart by the encoding that they publish. An early one numbers its choices otherwise. */
async function kindOf(module: ContractReader, known: Ballot | undefined): Promise<"approval" | "optimistic" | null> {
  if (known?.type === "approval") return "approval";
  if (known?.rejects) return "optimistic";
  const [answer, mode] = await Promise.all([module.raw("PROPOSAL_DATA_ENCODING()"), countingMode(module)]);
  const [text] = (answer && decodeAbi(abiTypes("bytes"), answer)) || [];
  const encoding = typeof text === "string" ? toText(text.slice(2, 2 + 2 * MOST_ENCODING_BYTES)) : "";
  if ((mode.get("support") ?? "bravo") !== "bravo") return null;
  if (/\bbudgetTokensSpent\b.*\bmaxApprovals\b/s.test(encoding)) return "approval";
  return /\bagainstThreshold\b/.test(encoding) ? "optimistic" : null;
}

/** `null` unless the data is just what an encoder writes, so that the module cannot have read it another way. */
function exactly(types: ParamType[], data: Hex): unknown[] | null {
  const values = decodeAbi(types, data);
  return values && AbiCoder.defaultAbiCoder().encode(types, values) === data ? values : null;
}

/** A governor that takes no proposal without an action is given one like this. */
const isIdle = ({ value, calldata }: Action) => value === 0n && calldata === "0x";

async function approvalOf(module: Module, profile: GovernorProfile, state: ProposalState) {
  const decoded = exactly(APPROVAL_DATA, module.data);
  if (!decoded) return null;
  const [stored, [most, criteria, , value]] = decoded as [StoredOption[], Settings];
  const column = (at: 1 | 2 | 3) => stored.flatMap((option): unknown[] => option[at]);
  const isPaired = stored.every(
    ([, targets, ...lists]) => lists[0].length === targets.length && lists[1].length === targets.length,
  );
  const all = isPaired && actionsOf([column(1), column(2), [], column(3)]);
  if (!all || stored.length === 0 || stored.length > 255 || criteria > 1n || most === 0n) return null;

  const options = stored.map(([, targets, , , label], at) => ({
    id: `${at + 1}`,
    label: cut(oneLine(toText(label.slice(2, 2 + 8 * MOST_LABEL))), MOST_LABEL) || `Option ${at + 1}`,
    calls: targets.length,
  }));
  const ballot: Ballot = {
    ...usualBallotOf(profile),
    ...{ type: "approval", options, otherwise: basicOptions(["against", "abstain"]) },
    ...(most < options.length && { most: Number(most) }),
  };
  const possible = [...all, ...module.own.filter((action) => !isIdle(action))];
  const winning = hasPassed(state) && possible.length > 0 ? await module.winning() : null;
  return {
    ballot,
    actions: winning ?? possible,
    terms: { wins: criteria === 0n ? { least: value } : { top: Number(value) } },
    ...(!winning && possible.length > 0 && { mayNotAllRun: true as const }),
  };
}

/** The optimiser may push a selector without its trailing zero bits, and shift it into place. */
function namesFunction(code: Hex, signature: string): boolean {
  const selector = Number(id(signature).slice(0, 10));
  return [0, 1, 2, 3, 4, 5, 6, 7].some(
    (bits) => selector % 2 ** bits === 0 && code.includes((selector / 2 ** bits).toString(16).padStart(8, "0")),
  );
}

async function optimisticOf({ data, own }: Module, profile: GovernorProfile, readSupply: () => Promise<bigint | null>) {
  const [threshold, isShare] = (exactly(OPTIMISTIC_DATA, data) ?? []) as [bigint?, boolean?];
  if (threshold === undefined) return null;
  const supply = isShare ? await readSupply() : BASIS_POINTS;
  const ballot: Ballot = { ...usualBallotOf(profile), quorumCounts: ["against"], rejects: true };
  return { ballot, actions: own, quorum: supply === null ? null : (supply * threshold) / BASIS_POINTS };
}

/** A proposal's progress, with all that its module adds: its ballot, its actions, and how it is won. */
export async function withModule(
  { chain, profile, at }: { chain: Chain; profile: GovernorProfile; at: Block },
  proposal: Asked,
  { state, progress, module }: { state: ProposalState; progress: Progress; module: Module },
): Promise<Progress> {
  // Two optimistic modules publish the same encoding and version. Only their code tells which supply they mean.
  async function readSupply() {
    const code = await chain.request<Hex>("eth_getCode", [module.address, "latest"]);
    const [contract, getter] = namesFunction(code, VOTABLE_SUPPLY)
      ? [profile.address, VOTABLE_SUPPLY]
      : [profile.token?.address, "getPastTotalSupply(uint256)"];
    return contract && code !== "0x" ? readerOf(chain, contract, at.number).uint(getter, proposal.voteStart) : null;
  }
  const kind = await kindOf(readerOf(chain, module.address, at.number), proposal.ballot);
  const found =
    kind &&
    (await (kind === "approval" ? approvalOf(module, profile, state) : optimisticOf(module, profile, readSupply)));
  if (!found) return { ...progress, learnt: { ballot: unsupportedBallot("module") } };
  const { ballot, actions, ...rest } = found;
  const terms = { ...progress.terms, ...("terms" in rest && rest.terms) };
  return {
    ...progress,
    ...rest,
    terms,
    learnt: { ballot, ...(!sameActions(actions, proposal.actions) && { actions }) },
  };
}

/** The actions in a module's answer, less its closing check of the budget. `null` if it has none at all. */
export async function askActions(chain: Chain, call: Call, block: number, module: Address): Promise<Action[] | null> {
  const answer = await chain
    .call(call, block)
    .catch((error: unknown) => (error instanceof Reverted ? "0x" : Promise.reject(error)));
  // A hook gives its selector first, and in some versions the proposal's id. Neither can pass for an offset.
  const [targets, values, calldatas] =
    [0, 1, 2]
      .map((skipped) => decodeAbi([...abiTypes(...Array(skipped).fill("bytes32")), ...LISTS], answer)?.slice(skipped))
      .find(Boolean) ?? [];
  const actions = targets ? actionsOf([targets, values, [], calldatas]) : null;
  const last = actions?.at(-1);
  if (!actions || !last) return null;
  return last.target === module && last.value === 0n ? actions.slice(0, -1) : actions;
}

/** The `support` and `params` of a choice. An approval is a For that lists its options, counted from 0. */
export function approvalVote(choice: string): { support: number; params: Hex } {
  if (isBasicChoice(choice)) return { support: supportOf(choice), params: "0x" };
  const options = choice.split(",").map((id) => BigInt(id) - 1n);
  return { support: supportOf("for"), params: AbiCoder.defaultAbiCoder().encode(["uint256[]"], [options]) };
}

export function castWithModule(profile: GovernorProfile, id: bigint, choice: string, reason: string): Call {
  if (isBasicChoice(choice)) return castVote(profile, id, choice, reason);
  const { support, params } = approvalVote(choice);
  return callTo(
    profile,
    "castVoteWithReasonAndParams(uint256,uint8,string,bytes)",
    id,
    support,
    reason.toWellFormed(),
    params,
  );
}

export const MODULE_ERRORS: CustomErrors = {
  "MaxApprovalsExceeded()": phrase("tooManyApprovals"),
  "OptionsNotStrictlyAscending()": phrase("badChoice"),
  "InvalidParams()": phrase("badChoice"),
  "InvalidProposalType(uint8)": phrase("badProposalType"),
  "InvalidProposalType()": phrase("badProposalType"),
};
