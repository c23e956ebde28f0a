import { id } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Allocations } from "../../governance/launch/allocations.ts";
import { Refusal } from "../../governance/refusal.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { NodeBehind } from "../errors.ts";
import { blockAt } from "../find-creation.ts";
import { answered, numbersOf } from "./kind.ts";

const PUBLISHED = id("AllocationsPublished(bytes)");
/** Twice what `gavel deploy` makes. Any contract can say that it is one of Gavel's. */
const MOST = { parts: 10, entries: 20_000 };
/** A second's blocks on the fastest chain, and on a local one that mines at once. */
const WIDEST_SPAN = 1000;
const LISTS_KEPT = 4;
/** `0x`, then the offset and the length of the one argument. */
const ENTRIES_AT = 2 + 128;

interface Founding {
  allocations: Allocations;
  proofOf(account: Address): Hex[];
}

/** By root, with the longest unused first. */
const lists = new Map<bigint, Promise<Founding>>();

async function readFounding(chain: Chain, token: Address, root: bigint): Promise<Founding> {
  const { allocationTree, unpackAllocations } = await import("../../governance/launch/allocations.ts");
  const times = answered(await readerOf(chain, token).words("allocationsPublishedAt()")).slice(2, 2 + MOST.parts);
  const head = await chain.block("latest");
  if (!head) throw new NodeBehind("The node has no latest block.");
  const allocations: Allocations = new Map();
  let from = 0;
  for (const time of new Set(times.map(Number))) {
    from = await blockAt(chain, "timestamp", time, head, from);
    const last = (await chain.block(Math.min(from + WIDEST_SPAN, head.number))) ?? head;
    const to = Math.max(from, await blockAt(chain, "timestamp", time + 1, last, from));
    for await (const { logs } of chain.logs({ addresses: [token], topics: [[PUBLISHED]], from, to })) {
      for (const entry of logs.flatMap(({ data }) => unpackAllocations(`0x${data.slice(ENTRIES_AT)}`))) {
        if (allocations.size < MOST.entries) allocations.set(...entry);
      }
    }
  }
  const tree = allocations.size > 0 ? allocationTree(allocations) : null;
  if (tree && BigInt(tree.root) === root) return { allocations, proofOf: tree.proofOf };
  throw new Refusal(
    "Gavel's node did not give this DAO's whole list of founding holders. Ask whoever runs it to check RPC_URL.",
  );
}

/** Whether a token's founding holders claim their tokens, and some have yet to. */
export async function hasAllocations(chain: Chain, token: Address): Promise<boolean> {
  if (!(await readerOf(chain, token).uint("allocationRoot()"))) return false;
  return (await numbersOf(chain, token)("balanceOf(address)", token)) > 0n;
}

/** What an account has yet to claim of such a token, with its proof. The list is read from the chain once. */
export async function unclaimedBy(
  chain: Chain,
  token: Address,
  account: Address,
): Promise<{ amount: bigint; proof: Hex[] } | null> {
  const read = numbersOf(chain, token);
  const [root, claimed] = await Promise.all([read("allocationRoot()"), read("hasClaimedAllocation(address)", account)]);
  if (claimed) return null;

  const reading = lists.get(root) ?? readFounding(chain, token, root);
  lists.delete(root);
  lists.set(root, reading);
  for (const old of [...lists.keys()].slice(0, -LISTS_KEPT)) lists.delete(old);
  reading.catch(() => lists.delete(root));
  const { allocations, proofOf } = await reading;
  const amount = allocations.get(account);
  return amount ? { amount, proof: proofOf(account) } : null;
}
