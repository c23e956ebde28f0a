import { z } from "zod";
import type { Position, Slice } from "../../db/keyset.ts";
import type { Page, PageRequest } from "../../governance/api/values.ts";
import { Refusal } from "../../governance/refusal.ts";

const whole = z.int32().min(0);
const block = z.int().min(0);

/** What a cursor holds, for each way of sorting. */
export const POSITIONS = {
  number: z.tuple([block]),
  log: z.tuple([block, block]),
  weight: z.tuple([whole, z.string().regex(/^\d{1,78}$/), block, block]),
};

interface List<Row> {
  shape: z.ZodType<Position>;
  read(slice: Slice): Promise<Row[]>;
  positionOf(row: NoInfer<Row>): Position;
}

function readCursor(cursor: string, shape: z.ZodType<Position>): Position {
  try {
    return shape.parse(JSON.parse(Buffer.from(cursor, "base64url").toString()));
  } catch {
    throw new Refusal("That cursor is not from this list. Pass nextCursor unchanged, or leave it out to start again.");
  }
}

/** One page of a list, with the cursor that leads to the next. */
export async function readPage<Row>({ cursor, limit }: PageRequest, list: List<Row>): Promise<Page<Row>> {
  const rows = await list.read({ after: cursor ? readCursor(cursor, list.shape) : null, limit: limit + 1 });
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    items: rows.slice(0, limit),
    nextCursor: last ? Buffer.from(JSON.stringify(list.positionOf(last))).toString("base64url") : null,
  };
}

export function logPosition(row: { blockNumber: number; logIndex: number }): Position {
  return [row.blockNumber, row.logIndex];
}
