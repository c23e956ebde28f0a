import { getBytes } from "ethers";
import type { Action, ProposalContent } from "../../governance/proposal.ts";
import { encodeCall } from "../abi.ts";
import { calldataOf } from "../actions/decode.ts";
import type { Call } from "../chain.ts";
import type { Governor } from "../governor.ts";

/** A proposal as it is submitted. `quorumPercent` is a higher quorum, which only Gavel's own governor takes. */
export interface Submission extends ProposalContent {
  quorumPercent?: bigint;
}

/** The transaction that submits a proposal. */
export function proposeCall(governor: Governor, { quorumPercent, ...content }: Submission): Call {
  if (quorumPercent === undefined) return governor.propose(content);
  const { actions, description } = content;
  const columns = [actions.map(({ target }) => target), actions.map(({ value }) => value), actions.map(calldataOf)];
  return {
    to: governor.profile.address,
    data: encodeCall("proposeWithQuorum(address[],uint256[],bytes[],string,uint256)", [
      ...columns,
      getBytes(description),
      quorumPercent,
    ]),
  };
}

/** Whether two lists make the same calls, however each spells them. */
export function sameActions(some: Action[], others: Action[]): boolean {
  const spelt = (actions: Action[]) => actions.map((each) => [each.target, each.value, calldataOf(each)]).join(";");
  return spelt(some).toLowerCase() === spelt(others).toLowerCase();
}
