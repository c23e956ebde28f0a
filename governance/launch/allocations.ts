import { SimpleMerkleTree } from "@openzeppelin/merkle-tree";
import { keccak256 } from "ethers";
import type { Address, Hex } from "../hex.ts";

/** The founding holders of a token that they claim. */
export type Allocations = Map<Address, bigint>;

const AMOUNT_DIGITS = 52;
const ENTRY = new RegExp(`(.{40})(.{${AMOUNT_DIGITS}})`, "g");

/** As `GavelMerkleToken` publishes them. */
export function packAllocations(entries: [Address, bigint][]): Hex {
  return `0x${entries.map(([account, amount]) => account.slice(2) + amount.toString(16).padStart(AMOUNT_DIGITS, "0")).join("")}`;
}

export function unpackAllocations(packed: Hex): [Address, bigint][] {
  return [...packed.slice(2).matchAll(ENTRY)].map(([, account, amount]) => [`0x${account}`, BigInt(`0x${amount}`)]);
}

/** The same root and proofs as OpenZeppelin's standard tree of `(address, uint256)` gives. */
export function allocationTree(allocations: Allocations): { root: Hex; proofOf(account: Address): Hex[] } {
  const word = (digits: string) => digits.padStart(64, "0");
  const leafOf = (account: Address) =>
    keccak256(keccak256(`0x${word(account.slice(2))}${word((allocations.get(account) ?? 0n).toString(16))}`));
  const tree = SimpleMerkleTree.of([...allocations.keys()].map(leafOf));
  return { root: tree.root, proofOf: (account) => tree.getProof(leafOf(account)) };
}
