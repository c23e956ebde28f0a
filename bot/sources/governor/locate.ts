import { isAddress } from "ethers";
import type { Chain } from "../../../chain/chain.ts";
import { detectGovernor } from "../../../chain/detect-governor.ts";
import { describeChain, findChainId } from "../../../chain/known-chains.ts";
import type { GovernorProfile } from "../../../governance/governor/profile.ts";
import type { Address, Hex } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { Context } from "../../runtime/context.ts";

const namesOf = (chains: Chain[]) => chains.map(({ id }) => describeChain(id).name).join(", ");

/** Reads an address as typed or pasted, alone or in an explorer's link. */
export function readAddress(typed: string): Address {
  const [address, other] = typed.match(/(?<![0-9a-z])0x[0-9a-f]{40}(?![0-9a-z])/gi) ?? [];
  if (!address || other)
    throw new Refusal("That is not an address. Paste the whole of it: 0x and 40 letters and digits.");
  if (!isAddress(`0x${address.slice(2)}`)) {
    throw new Refusal("That address fails its checksum, so a character is probably wrong. Copy it again.");
  }
  return address.toLowerCase();
}

function candidates({ chains }: Context, typedChain: string | null): Chain[] {
  const all = chains.list();
  if (all.length === 0) throw new Refusal("Gavel cannot reach any chain. Ask whoever runs it to check RPC_URL.");
  if (!typedChain?.trim()) return all;
  const chain = chains.get(findChainId(typedChain) ?? -1);
  if (chain) return [chain];
  throw new Refusal(`Gavel is connected to ${namesOf(all)}, not that chain. Whoever runs it can add one to RPC_URL.`);
}

/** Of several chains, the one that has code at the address. */
async function chainWith(chains: Chain[], address: Address): Promise<Chain> {
  const codes = await Promise.allSettled(chains.map((chain) => chain.request<Hex>("eth_getCode", [address, "latest"])));
  const silent = chains.filter((_, index) => codes[index]?.status === "rejected");
  const found = chains.filter((_, index) => codes[index]?.status === "fulfilled" && codes[index].value !== "0x");
  if (found.length > 1)
    throw new Refusal(`There is a contract at that address on ${namesOf(found)}. Say which, with the chain option.`);
  if (found[0]) return found[0];
  if (silent.length > 0) throw new Refusal(`Gavel could not ask ${namesOf(silent)} just now. Try again in a minute.`);
  throw new Refusal(`There is no contract at that address on ${namesOf(chains)}. Check that it is the governor's.`);
}

/** Finds the governor that a moderator means, on whichever of the operator's chains it is. */
export async function locateGovernor(
  context: Context,
  typed: { governor: string; chain: string | null },
): Promise<{ chain: Chain; profile: GovernorProfile }> {
  const address = readAddress(typed.governor);
  const chains = candidates(context, typed.chain);
  const chain = chains.length === 1 && chains[0] ? chains[0] : await chainWith(chains, address);
  return { chain, profile: await detectGovernor(chain, address) };
}
