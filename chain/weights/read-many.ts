import { AbiCoder, concat, dataSlice, MaxUint256, toQuantity } from "ethers";
import { type Address, type Hex, ZERO_ADDRESS } from "../../governance/hex.ts";
import { inParts } from "../../governance/in-parts.ts";
import { encodeCall, wordAt } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { RequestDeclined, Reverted, RpcRefused } from "../errors.ts";
import { toolCode } from "../tool-code.ts";

/** At some 50,000 gas each, within what any node allows a call. */
export const ACCOUNTS_PER_CALL = 200;

/** A view that gives a number for an account. `rest` are its arguments after that. */
export interface View {
  contract: Address;
  signature: string;
  rest: unknown[];
  at: number | "latest" | "pending";
}

const tagOf = ({ at }: View) => (typeof at === "number" ? toQuantity(at) : at);

/** A node that says no, as to state that it lacks, gives nothing. One that does not answer throws. */
function orNothing(error: unknown): Hex {
  if (error instanceof Reverted || error instanceof RpcRefused || error instanceof RequestDeclined) return "0x";
  throw error;
}

async function readOne(chain: Chain, view: View, account: Address): Promise<bigint | null> {
  const call = { to: view.contract, data: encodeCall(view.signature, [account, ...view.rest]) };
  const asking =
    typeof view.at === "number" ? chain.call(call, view.at) : chain.request<Hex>("eth_call", [call, view.at]);
  const answer = await asking.catch(orNothing);
  return answer.length >= 66 ? wordAt(answer, 0) : null;
}

/** In one call, for up to `ACCOUNTS_PER_CALL` accounts. `null` for each that must be asked about alone. */
export async function readTogether(chain: Chain, view: View, accounts: Address[]): Promise<(bigint | null)[]> {
  const call = encodeCall(view.signature, [ZERO_ADDRESS, ...view.rest]);
  const args = [view.contract, dataSlice(call, 0, 4), dataSlice(call, 36), accounts];
  const encoded = AbiCoder.defaultAbiCoder().encode(["address", "bytes4", "bytes", "address[]"], args);
  const data = concat([toolCode("BatchRead").bytecode, encoded]);
  const answer = await chain.request<Hex>("eth_call", [{ data }, tagOf(view)]).catch(orNothing);
  const isWhole = answer.length === 2 + 64 * (2 + accounts.length);
  return accounts.map((_, at) => (isWhole && wordAt(answer, 2 + at) !== MaxUint256 ? wordAt(answer, 2 + at) : null));
}

/**
 * The view's answer for each account, in as few calls as the node allows. `null` if any cannot be had: the contract
 * reverts, or the node lacks that state.
 */
export async function readMany(chain: Chain, view: View, accounts: Address[]): Promise<Map<Address, bigint> | null> {
  const answers = new Map<Address, bigint>();
  for (const part of inParts(accounts, ACCOUNTS_PER_CALL)) {
    const together = part.length > 1 ? await readTogether(chain, view, part) : [];
    for (const [at, account] of part.entries()) {
      const answer = together[at] ?? (await readOne(chain, view, account));
      if (answer === null) return null;
      answers.set(account, answer);
    }
  }
  return answers;
}
