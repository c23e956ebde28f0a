import type { Block } from "../../../chain/chain.ts";
import type { ScanCursor } from "../../../db/stores/scans.ts";
import type { Address } from "../../../governance/hex.ts";

/** A cursor that has read nothing. */
export function cursorAt(start: number): ScanCursor {
  return { start, block: start - 1, hash: "0x", addresses: [], unread: [] };
}

/** Whether logs of the `wanted` contracts were among those read for `had`. Empty means all. */
export function covers(had: Address[], wanted: Address[]): boolean {
  return had.length === 0 || (wanted.length > 0 && wanted.every((address) => had.includes(address)));
}

/** Moves a cursor up to `head`, with every block above `kept` still to read. */
export function advance(cursor: ScanCursor, head: Pick<Block, "number" | "hash">, kept: number): ScanCursor {
  let from = Math.max(kept + 1, cursor.start);
  const unread = cursor.unread.filter(([, to]) => to < from - 1);
  from = Math.min(from, cursor.unread[unread.length]?.[0] ?? from);
  if (from <= head.number) unread.push([from, head.number]);
  return { ...cursor, block: head.number, hash: head.hash, unread };
}

/** The cursor once its newest unread blocks have been read, down to `block`. */
export function readDownTo(cursor: ScanCursor, block: number): ScanCursor {
  const unread = cursor.unread.filter(([from]) => from < block);
  return { ...cursor, unread: unread.map(([from, to]) => [from, Math.min(to, block - 1)]) };
}

export function progressOf({ start, block, unread }: ScanCursor): number {
  const left = unread.reduce((sum, [from, to]) => sum + to - from + 1, 0);
  return 1 - left / Math.max(1, block - start + 1);
}
