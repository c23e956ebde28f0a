import { z } from "zod";
import { invalidForm } from "../errors.ts";

/** Discord counts code points, not UTF-16 units. */
export const lengthOf = (value = "") => [...value].length;

/** The options of a `refine` that fails with one of Discord's field codes. */
export const rule = (code: string, message: string) => ({ message, params: { code } });

/** A string of `min` to `max` characters. Blanks do not count towards `min`. */
export function text(max: number, min = 0) {
  return z
    .string()
    .refine((value) => lengthOf(value) <= max, rule("BASE_TYPE_MAX_LENGTH", `Must be ${max} or fewer in length.`))
    .refine((value) => lengthOf(value.trim()) >= min, rule("BASE_TYPE_REQUIRED", "This field is required"));
}

/** A field that may be absent or null, which mean the same. */
export const optional = <T extends z.ZodType>(schema: T) =>
  schema
    .nullable()
    .transform((value) => value ?? undefined)
    .optional();

/** An absolute URL with one of the given schemes. */
export function url(max: number, ...schemes: string[]) {
  return text(max).refine(
    (value) => schemes.includes(URL.parse(value)?.protocol.slice(0, -1) ?? ""),
    rule("URL_TYPE_INVALID_URL", "Not a well formed URL."),
  );
}

export const snowflake = z.string().regex(/^\d{1,20}$/, "Value is not snowflake.");

export const allDifferent = (values: unknown[]) => new Set(values).size === values.length;

/** Reads a request's body or query, or throws error 50035 naming each bad field. */
export function parseForm<T extends z.ZodType>(schema: T, input: unknown): z.output<T> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw invalidForm(...result.error.issues.map((issue) => ({ ...issue, code: codeOf(issue) })));
}

function codeOf(issue: z.core.$ZodIssue): string {
  if (issue.code === "custom") return String(issue.params?.code);
  if (issue.code === "too_big") return issue.origin === "array" ? "BASE_TYPE_MAX_LENGTH" : "NUMBER_TYPE_MAX";
  if (issue.code === "too_small") return issue.origin === "array" ? "BASE_TYPE_MIN_LENGTH" : "NUMBER_TYPE_MIN";
  return "BASE_TYPE_INVALID";
}
