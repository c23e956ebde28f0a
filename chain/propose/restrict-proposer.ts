import { hexlify, toUtf8Bytes } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Submission } from "../../governance/proposals/draft.ts";
import { encodeCall } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { dialectOf } from "../dialects/dialects.ts";
import { Reverted } from "../errors.ts";
import type { Governor } from "../governor.ts";
import { proposeCall } from "./propose-call.ts";

const [SENDER, NAMED] = [`0x${"6b".repeat(20)}`, `0x${"6c".repeat(20)}`];
/** How OpenZeppelin 5 and 4.9 refuse another sender. */
const REFUSALS = [
  encodeCall("GovernorRestrictedProposer(address)", [SENDER]),
  encodeCall("Error(string)", ["Governor: proposer restricted"]),
];

const digitsOf = (text: string) => hexlify(toUtf8Bytes(text)).slice(2);

/** The same proposal, which a governor that honours the ending takes from this account alone. */
export function restrictedTo<Content extends Submission>(content: Content, account: Address): Content {
  const description: Hex = content.description + digitsOf(`\n\n#proposer=${account.toLowerCase()}`);
  return { ...content, description };
}

/** Whether a governor honours it. The dry run decides, since it came with no version that the contract would tell. */
export async function restrictsProposers(chain: Chain, governor: Governor, content: Submission): Promise<boolean> {
  if (!dialectOf(governor.profile).traits.mayRestrictProposer) return false;
  try {
    await chain.call({ ...proposeCall(governor, restrictedTo(content, NAMED)), from: SENDER });
    return false;
  } catch (error) {
    if (error instanceof Reverted) return REFUSALS.includes(error.data);
    throw error;
  }
}
