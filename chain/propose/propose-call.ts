import { getBytes, id } from "ethers";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Submission } from "../../governance/proposals/draft.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { encodeCall, readerOf } from "../abi.ts";
import { calldataOf } from "../actions/decode.ts";
import type { Call, Chain } from "../chain.ts";
import type { Governor } from "../governor.ts";

const WITH_QUORUM = "proposeWithQuorum(address[],uint256[],bytes[],string,uint256)";

/** The transaction that submits a proposal. */
export function proposeCall(governor: Governor, { quorumPercent, ...content }: Submission): Call {
  if (quorumPercent === undefined) return governor.propose(content);
  const { actions, description } = content;
  const columns = [actions.map(({ target }) => target), actions.map(({ value }) => value), actions.map(calldataOf)];
  return {
    to: governor.profile.address,
    data: encodeCall(WITH_QUORUM, [...columns, getBytes(description), quorumPercent]),
  };
}

/** The DAO's quorum in percent, if its governor lets a proposer ask for more. */
export async function raisableQuorum(chain: Chain, { address }: GovernorProfile): Promise<bigint | null> {
  const code = await chain.request<Hex>("eth_getCode", [address, "latest"]);
  return code.includes(id(WITH_QUORUM).slice(2, 10)) ? readerOf(chain, address).uint("quorumNumerator()") : null;
}

/** An action that calls `name(types)` and sends nothing. */
export function callAction(target: Address, signature: string, ...args: unknown[]): Action {
  return { target, value: 0n, signature: "", calldata: encodeCall(signature, args) };
}

/** An action that only sends the chain's own currency. */
export function payAction(target: Address, value: bigint): Action {
  return { target, value, signature: "", calldata: "0x" };
}
