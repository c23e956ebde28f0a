import { getAddress, isAddress } from "ethers";
import { describeChain } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { type Address, checksummed, shortAddress } from "../../governance/hex.ts";
import { labelOf, type Proposal } from "../../governance/proposals/proposal.ts";
import { unlinked } from "../../governance/text/defuse.ts";

export const MAX_CONTENT = 2000;
export const MAX_DESCRIPTION = 4096;
export const MAX_FIELD = 1024;

/** A time that Discord shows in the reader's zone, followed by how far off it is. */
export function timeMarkup(unixSeconds: number): string {
  return `<t:${unixSeconds}:f> (<t:${unixSeconds}:R>)`;
}

/** A short address, linked to the chain's explorer where it has one. */
export function addressMarkup(chainId: number, address: Address): string {
  const { explorerUrl } = describeChain(chainId);
  const whole = checksummed(address.toLowerCase());
  // Snapshot has voters on other kinds of chain too.
  if (!isAddress(whole)) return unlinked(shortAddress(whole), 20);
  const short = `\`${shortAddress(whole)}\``;
  return explorerUrl ? `[${short}](<${explorerUrl}/address/${whole}>)` : short;
}

/** An address in full, for copying and checking. */
export function wholeAddressMarkup(address: Address): string {
  return `\`${getAddress(address)}\``;
}

/** Where a DAO is found: its address in full, if it has one. */
export function homeMarkup({ contracts, ref }: Dao): string {
  return contracts ? wholeAddressMarkup(contracts.address) : unlinked(ref, 100);
}

/** A role's mention. The role that everyone has goes by its server's id. */
export function roleMarkup(guildId: string, roleId: string): string {
  return roleId === guildId ? "@everyone" : `<@&${roleId}>`;
}

/** `#7 Fund the audit`, safe to put in a message, with the title cut to `max`. */
export function nameMarkup(proposal: Proposal, max = 120): string {
  return `${labelOf(proposal)} ${unlinked(proposal.title, max)}`;
}

/** As many whole lines as fit in `max`, then a count of the rest. */
export function fitLines(lines: string[], max: number, rest = (count: number) => `…and ${count} more`): string {
  if (lines.join("\n").length <= max) return lines.join("\n");
  const room = max - rest(lines.length).length;
  let used = 0;
  const kept = lines.findIndex((line) => {
    used += line.length + 1;
    return used > room;
  });
  return [...lines.slice(0, kept), rest(lines.length - kept)].join("\n");
}
