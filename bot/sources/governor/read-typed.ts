import type { KnownDao } from "../../../chain/dialects/known-daos.ts";
import { KNOWN_DAOS, knownDaoAt, knownDaosLike } from "../../../chain/dialects/known-daos.ts";
import { chainOfExplorer, describeChain, findChainId } from "../../../chain/known-chains.ts";
import type { Address } from "../../../governance/hex.ts";
import { readAddress } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { comparable } from "../../../governance/text/cut.ts";
import type { Context } from "../../runtime/context.ts";

/** What a moderator's words name. A link's chain is only a hint, while a well-known DAO is on its own and no other. */
export interface Named {
  address: Address;
  chainId: number | null;
  isSure: boolean;
}

const HAS_ADDRESS = /(?<![0-9a-z])0x[0-9a-f]{40}(?![0-9a-z])/i;
/** CAIP-10, as Tally's links have it. */
const WITH_CHAIN = /eip155:(\d{1,15}):(0x[0-9a-f]{40})(?![0-9a-z])/gi;
/** Nouns Builder's site has `/dao/base/0x…`, and a Safe's short name is `base:0x…`. */
const AFTER_CHAIN = /(?:\/dao\/([\w-]+)\/|^([\w-]+):)0x/i;
const LINK = /^<?(?:https?:\/\/|[\w-]+(?:\.[\w-]+)+\/)/i;

const labelOf = ({ name, chainId }: KnownDao) => `${name} · ${describeChain(chainId).name}`;

function byName(typed: string): Named {
  // Discord sends a suggestion's name, not its value, when a moderator edits the command after choosing it.
  const text = comparable(typed.split("·")[0] ?? "").replace(/ dao$/, "");
  const known = KNOWN_DAOS.find(({ name }) => comparable(name) === text);
  if (known) return { ...known, isSure: true };
  const like = text ? knownDaosLike(text) : [];
  if (like.length > 0)
    throw new Refusal(`That could be ${like.map(({ name }) => name).join(" or ")}. Pick one of the suggestions.`);
  if (!LINK.test(typed)) return { address: readAddress(typed), chainId: null, isSure: false };
  throw new Refusal(
    "That link holds no address. Type the DAO's name and pick a suggestion, or copy its governor's address from that site.",
  );
}

/** Reads an address, a link that holds one, or the name of a well-known DAO. */
export function readTyped(given: string): Named {
  const typed = given.trim().replace(/%3a/gi, ":").replace(/%2f/gi, "/");
  if (!HAS_ADDRESS.test(typed)) return byName(typed);

  // Where Tally names a DAO and one of its governors, the governor comes last.
  const [, id, address] = [...typed.matchAll(WITH_CHAIN)].at(-1) ?? [];
  if (id && address)
    return {
      address: readAddress(address),
      chainId: Number(id),
      isSure: !LINK.test(typed) && knownDaoAt(Number(id), address.toLowerCase()) !== undefined,
    };

  // A query may name whoever shared the link.
  const [path = ""] = typed.split("?");
  const [, folder, prefix] = AFTER_CHAIN.exec(typed) ?? [];
  const chainId = chainOfExplorer(typed) ?? findChainId(folder ?? prefix ?? "");
  return { address: readAddress(LINK.test(typed) && HAS_ADDRESS.test(path) ? path : typed), chainId, isSure: false };
}

/** Those on the operator's chains come first. */
export function suggestGovernors({ chains }: Context, typed: string): { name: string; value: string }[] {
  const isAway = ({ chainId }: KnownDao) => !chains.get(chainId);
  return knownDaosLike(typed)
    .sort((a, b) => Number(isAway(a)) - Number(isAway(b)))
    .map((dao) => ({
      name: `${labelOf(dao)}${isAway(dao) ? " · Gavel is not connected to that chain" : ""}`,
      value: `eip155:${dao.chainId}:${dao.address}`,
    }));
}
