import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The folder of public test data, which is kept outside the project. Suites that read it say so when it is unset. */
export const corpus = process.env.GAVEL_CORPUS;

export const NEEDS_CORPUS = "needs GAVEL_CORPUS";

export function readCorpus(file) {
  return JSON.parse(readFileSync(join(corpus, file), "utf8"));
}
