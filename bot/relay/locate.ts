import { getAddress } from "ethers";
import type { Chains } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import type { Stores } from "../../db/stores.ts";
import type { Address } from "../../governance/hex.ts";
import type { Source } from "../sources/source.ts";

/** What the database knows of an address that the operator listed with no chain. */
export interface Evidence {
  bound: number | null;
  /** The one chain on which it was followed when it was first listed. */
  first: number | null;
  followedOn: number[];
}

export const NO_EVIDENCE: Evidence = { bound: null, first: null, followedOn: [] };

/** Where Gavel pays for such an address, if anywhere, and that in words for the operator. */
export interface Verdict {
  state: "bound" | "provisional" | "ambiguous" | "unknown";
  chainId: number | null;
  text: string;
  /** A node failed to answer, so asking again may settle it. */
  unanswered?: boolean;
}

/** The names of an address's rows in the settings. */
export const recordOf = (address: Address) => ({ bound: `relay_chain:${address}`, first: `relay_first:${address}` });

export async function readEvidence({ relays, settings }: Stores, address: Address): Promise<Evidence> {
  const names = recordOf(address);
  const followedOn = await relays.chainsFollowing(address);
  const first = (await settings.get(names.first)) ?? (followedOn.length === 1 && followedOn[0]);
  return { bound: Number(await settings.get(names.bound)) || null, first: Number(first) || null, followedOn };
}

/**
 * Finds the one chain that an address with no chain can mean. That a server follows it somewhere settles nothing:
 * anyone can run a server, and follow a governor with the same address on another chain.
 */
export async function locate(
  chains: Chains,
  address: Address,
  evidence: Evidence,
  isAt: NonNullable<Source["isAt"]>,
): Promise<Verdict> {
  const shown = getAddress(address);
  const nameOf = (id: number) => describeChain(id).name;
  const remedy = (id: number | string) =>
    `Write its chain before it in RELAY_DAOS and AUTO_EXECUTE_DAOS, like ${id}:${shown}.`;
  const boundTo = (chainId: number): Verdict => ({
    state: "bound",
    chainId,
    text: `${shown} is bound to ${nameOf(chainId)}, and is paid for on no other chain.`,
  });
  if (evidence.bound !== null) return boundTo(evidence.bound);

  const others = chains.list().filter(({ id }) => !evidence.followedOn.includes(id));
  const answers = await Promise.all(others.map((chain) => isAt(chain, address)));
  const found = [...evidence.followedOn, ...others.filter((_, index) => answers[index]).map(({ id }) => id)];
  const [only, second] = found;
  if (only !== undefined && second !== undefined) {
    const text = `${shown} is a governor on ${found.map(nameOf).join(" and ")}, so Gavel pays for it on none.`;
    return { state: "ambiguous", chainId: null, text: `${text} ${remedy(only)}` };
  }

  const unanswered = answers.includes(null);
  const allAnswered = !unanswered && chains.endpoints().every(({ chainId }) => chainId !== null);
  if (allAnswered && only !== undefined) return boundTo(only);
  if (allAnswered) {
    return { state: "unknown", chainId: null, text: `${shown} is a governor on no chain of RPC_URL. Check both.` };
  }
  const caution = "A URL in RPC_URL does not answer, and its chain may have that address too.";
  if (only !== undefined && only === evidence.first) {
    const text = `${shown} is paid for on ${nameOf(only)} for now. ${caution} ${remedy(only)}`;
    return { state: "provisional", chainId: only, text, unanswered };
  }
  const text = `${shown} is not paid for yet. ${caution} ${remedy(only ?? "base")}`;
  return { state: "unknown", chainId: null, text, unanswered };
}
