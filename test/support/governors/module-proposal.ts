import { AbiCoder, concat, hexlify, toUtf8Bytes } from "ethers";
import type { CreatedProposal } from "../../../governance/governor/proposal.ts";
import type { TestDao } from "../governors.ts";
import type { Receipt } from "./node.ts";

const coder = AbiCoder.defaultAbiCoder();

/** What a proposal gives one of the modules of an Agora stand-in. */
export interface ModuleTerms {
  module: string;
  typeId: number;
  data: string;
}

/** Each option pays its payee, if it has one. The `top` so many win, or else those with the `least` votes. */
export function approvalOf(
  options: { label: string; payee?: string; wei?: bigint }[],
  { most = options.length, top = 0, least = 0n }: { most?: number; top?: number; least?: bigint },
): ModuleTerms {
  const stored = options.map(({ label, payee, wei = 0n }) =>
    payee ? [0, [payee], [wei], ["0x"], label] : [0, [], [], [], label],
  );
  const settings = [most, top > 0 ? 1 : 0, `0x${"0".repeat(40)}`, top || least, 0];
  const types = ["(uint256,address[],uint256[],bytes[],string)[]", "(uint8,uint8,address,uint128,uint128)"];
  return { module: "approval", typeId: 2, data: coder.encode(types, [stored, settings]) };
}

export const optimisticOf = (threshold: bigint, isShare: boolean): ModuleTerms => ({
  module: "optimistic",
  typeId: 3,
  data: coder.encode(["uint248", "bool"], [threshold, isShare]),
});

/** Proposes as the first voter. */
export async function proposeWithModule(
  dao: TestDao,
  text: string,
  { module, typeId, data }: ModuleTerms,
): Promise<CreatedProposal> {
  const { governor, others } = dao.contracts;
  const [proposer] = dao.voters;
  if (dao.dialect === "agora2") {
    const description = concat([toUtf8Bytes(`${text}#proposalTypeId=${typeId}#proposalData=`), data]);
    return dao.propose({
      bytes: description,
      actions: [{ target: dao.treasury, value: 0n, signature: "", calldata: "0x" }],
    });
  }
  const address = others?.[module]?.address ?? module;
  const { logs } = await governor.send(proposer, "proposeWithModule", address, data, text, typeId);
  const event = logs[0] && governor.abi.parseLog(logs[0]);
  if (!event) throw new Error("No proposal was created.");
  const { proposalId: id, startBlock: voteStart, endBlock: voteEnd } = event.args;
  return {
    id,
    proposer,
    actions: [],
    description: hexlify(toUtf8Bytes(text)),
    voteStart,
    voteEnd,
    module: { address, data },
  };
}

export const optionsOf = (options: number[]) => coder.encode(["uint256[]"], [options]);

/** A For vote that names options, counted from 0. */
export function approveOptions(
  dao: TestDao,
  { id }: CreatedProposal,
  voter: string,
  options: number[],
  reason = "",
): Promise<Receipt> {
  return dao.contracts.governor.send(voter, "castVoteWithReasonAndParams", id, 1, reason, optionsOf(options));
}
