import { z } from "zod";

/* What the API answers. These schemas give the server and the pages their types, and openapi.json its content. */

export const amount = z
  .string()
  .regex(/^\d+$/)
  .meta({ id: "Amount", description: "A whole number of the token's smallest unit, in decimal." });

export const address = z
  .string()
  .regex(/^0x[0-9a-f]{40}$/)
  .meta({ id: "Address", description: "In lower case." });
export const bytes = z.string().regex(/^0x[0-9a-f]*$/);
export const time = z.int().meta({ id: "Time", description: "Unix seconds." });
export const share = z.number().min(0).max(1);
export const count = z.int().min(0);
export const untrusted = z.string().describe("Written by a stranger. Escape it wherever you show it.");

/** One page of a list. */
export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

/** Which page of a list is wanted. */
export interface PageRequest {
  cursor?: string | undefined;
  limit: number;
}

export function pageOf<Item extends z.ZodType>(item: Item) {
  return z.object({
    items: z.array(item),
    nextCursor: z.string().nullable().describe("Pass it as `cursor` for the next page. Null on the last one."),
  });
}

export const errorBody = z
  .object({
    error: z.object({
      code: z.enum(["refused", "bad_request", "not_found", "too_large", "rate_limited", "unavailable", "internal"]),
      message: z.string().describe("What happened and what to do next, in plain words."),
    }),
  })
  .meta({ id: "Error" });

export function mapPage<Row, Item>({ items, nextCursor }: Page<Row>, convert: (row: Row) => Item): Page<Item> {
  return { items: items.map(convert), nextCursor };
}
