import { readFileSync } from "node:fs";
import { parse } from "dotenv";
import { decodeText } from "../governance/input/decode-text.ts";
import { Refusal } from "../governance/refusal.ts";

export type Environment = Record<string, string | undefined>;

function readDotEnv(): Record<string, string> {
  try {
    return parse(decodeText(readFileSync(".env"), ".env"));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return {};
    throw new Refusal(`The file .env could not be read (${code}). Check that it is a file that this user may read.`);
  }
}

/** The environment, with what it lacks filled in from `.env` in the working folder, however that was saved. */
export function readEnvironment(): Environment {
  for (const [name, value] of Object.entries(readDotEnv())) {
    // No setting ends in a semicolon, but habit from other languages puts one there.
    process.env[name.toUpperCase()] ||= value.replace(/\s*;$/, "").replace(/^(["'])(.*)\1$/, "$2");
  }
  return process.env;
}
