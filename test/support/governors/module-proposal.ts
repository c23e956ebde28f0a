import { AbiCoder, hexlify, keccak256, toUtf8Bytes } from "ethers";
import type { CreatedProposal } from "../../../governance/governor/proposal.ts";
import type { TestDao } from "../governors.ts";
import type { Receipt } from "./node.ts";

/** The `optimism` stand-in calls no module, so any address and data will do. */
const MODULE = `0x${"4d".repeat(20)}`;
const DATA = "0x1234";

/** Proposes as the first voter, on the `optimism` stand-in. */
export async function proposeWithModule(dao: TestDao, description: string): Promise<CreatedProposal> {
  const { governor } = dao.contracts;
  const [proposer] = dao.voters;
  const { logs } = await governor.send(proposer, "proposeWithModule", MODULE, DATA, description, 1);
  const event = logs[0] && governor.abi.parseLog(logs[0]);
  if (!event) throw new Error("No proposal was created.");
  const { proposalId: id, startBlock: voteStart, endBlock: voteEnd } = event.args;
  return {
    id,
    proposer,
    actions: [],
    description: hexlify(toUtf8Bytes(description)),
    voteStart,
    voteEnd,
    module: true,
  };
}

/** A For vote that names options, counted from 0. A module's proposal takes no other. */
export function approveOptions(
  dao: TestDao,
  { id }: CreatedProposal,
  voter: string,
  options: number[],
): Promise<Receipt> {
  const params = AbiCoder.defaultAbiCoder().encode(["uint256[]"], [options]);
  return dao.contracts.governor.send(voter, "castVoteWithReasonAndParams", id, 1, "", params);
}

export function executeWithModule(dao: TestDao, { description }: CreatedProposal): Promise<Receipt> {
  return dao.contracts.governor.send(dao.stranger, "executeWithModule", MODULE, DATA, keccak256(description));
}
